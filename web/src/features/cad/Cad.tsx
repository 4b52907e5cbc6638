import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { call } from "../../api/client";
import { useLoaded } from "../../api/load";
import type { CadParts, Fields, GatewayFileList } from "../../api/types";
import { text, when } from "../../figures/format";
import { t } from "../../language/language";
import { messageOf, translateServerMessages } from "../../language/server";
import { useProject } from "../../state/project";
import { go, parameter } from "../../state/router";
import { useAction } from "../../ui/form";
import { Failure, Notice, Page } from "../../ui/Page";
import { Chooser } from "../import/Chooser";
import { ExampleFile } from "../import/ExampleFile";
import { isStepFile, storeStepFile, upload } from "../import/upload";
import type { Scene } from "./faces";
import { NewChain } from "./NewChain";
import { NewRevision } from "./NewRevision";
import { editsOfImport } from "./patch";
import { useScene } from "./reading";
import { Progress } from "./Viewer";

const mostUnread = 100;

function Unread({ scene }: { scene: Scene }): VNode | null {
  if (scene.unread.length === 0) return null;
  return (
    <details>
      <summary>{t("Left out of the file, or not understood: {0}", scene.unread.length)}</summary>
      <div class="notes">
        <Notice kind="warning">
          {scene.unread
            .slice(0, mostUnread)
            .map((each) => t("line {0}: {1}", each.line, messageOf(each)))
            .join("\n")}
        </Notice>
      </div>
    </details>
  );
}

function AllParts({ file, name }: { file: string; name: string }): VNode {
  const project = useProject();
  const { run, busy, error } = useAction();
  async function add(): Promise<void> {
    const found = await call<CadParts>("POST", project.api(`files/${file}/parts`, { revision: project.revision }));
    project.editor.write(editsOfImport(project.model, found.patch as Fields), found.revision, t("Imported {0}", name));
    if (found.notes.length > 0) alert(translateServerMessages(found.notes, found.notes_coded).slice(0, 20).join("\n"));
    go(project.url("features"));
  }
  return (
    <>
      <div class="buttons">
        <button type="button" disabled={busy || project.readOnly} onClick={() => run(add)}>
          {t("Add all its toleranced parts, with no chain")}
        </button>
      </div>
      <Failure error={error} />
    </>
  );
}

export function Cad({ file: named }: { file?: string }): VNode {
  const project = useProject();
  const list = useLoaded(`${project.route} ${named}`, () => call<GatewayFileList>("GET", `${project.route}/files`));
  const files = list.data?.files.filter(({ name }) => isStepFile(name)) ?? [];
  const used = [...new Set([...project.model.section("parts").values()].map(({ cad_file: file }) => text(file)).filter(Boolean))];
  const file = files.find(({ id }) => id === (named ?? used[0])) ?? (named ? undefined : files.at(-1));
  const read = useScene(file?.id);
  const sending = useAction();
  const given = upload.value;
  useEffect(() => {
    if (!given || project.readOnly) return;
    upload.value = undefined;
    void sending.run(async () => go(project.url("cad", await storeStepFile(project.route, given))));
  }, [given]);
  // A file that the model does not use yet is taken for a new revision, unless the user says that it is another assembly.
  const earlier = files.filter(({ id }) => used.includes(id));
  const offered = file && !used.includes(file.id) && earlier.length > 0;
  const replaces = offered ? (parameter("replaces") ?? earlier[0]?.id) : "";
  return (
    <Page
      title={t("CAD")}
      lead={!file && t("Drop a STEP file, click two faces, and get the chain between them with the file's tolerances.")}
    >
      <div class="cad-file">
        {file && (
          <label>
            {t("File")}
            <select value={file.id} onChange={(event) => go(project.url("cad", event.currentTarget.value))}>
              {files.map(({ id, name, time }) => (
                <option key={id} value={id}>
                  {name} · {when(time)}
                </option>
              ))}
            </select>
          </label>
        )}
        {offered && (
          <label>
            {t("It is")}
            <select value={replaces} onChange={(event) => go(`${project.url("cad", file.id)}?replaces=${event.currentTarget.value}`, true)}>
              {earlier.map(({ id, name }) => (
                <option key={id} value={id}>
                  {t("a new revision of {0}", name)}
                </option>
              ))}
              <option value="">{t("another assembly")}</option>
            </select>
          </label>
        )}
        {!project.readOnly && (
          <Chooser prompt={sending.busy ? t("Sending the file…") : t("Drop a STEP file here.")} accept=".step,.stp,.p21" />
        )}
      </div>
      {list.data && files.length === 0 && !project.readOnly && !sending.busy && (
        <div class="offers">
          <span class="quiet">{t("No file at hand? Try an example:")}</span>
          <ExampleFile name="idler.step" title={t("A STEP assembly")} />
        </div>
      )}
      <Failure error={sending.error || list.error} />
      {file && !read.scene && <Progress read={read} mayCancel={!project.readOnly} />}
      {file && read.scene && (
        <>
          {replaces ? (
            <NewRevision key={file.id} file={file.id} name={file.name} scene={read.scene} replaces={replaces} />
          ) : (
            <NewChain key={file.id} file={file.id} scene={read.scene} />
          )}
          <Unread scene={read.scene} />
          {!replaces && <AllParts file={file.id} name={file.name} />}
        </>
      )}
    </Page>
  );
}
