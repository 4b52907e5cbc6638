import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Fields } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { split } from "../../state/model";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { ask } from "../../ui/confirm";
import { Page } from "../../ui/Page";
import { DrawingForm } from "./DrawingForm";
import { issueOf, ownerOf, titleOf } from "./drawing";
import { Editor } from "./Editor";
import { offer } from "./offer";
import { filesRoute } from "./picture";
import { captionOf } from "./targets";

function FileChoice({ look, replaces, children }: { look: string; replaces?: string; children: ComponentChildren }): VNode {
  const project = useProject();
  return (
    <label class={look}>
      {children}
      <input
        class="unseen"
        type="file"
        accept=".pdf,.png,.jpg,.jpeg"
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) offer.value = { project, file, replaces };
          currentTarget.value = "";
        }}
      />
    </label>
  );
}

/** Lets the user choose among the drawings, and says what the open one is. */
function Chosen({ path, drawing }: { path: string; drawing: Fields }): VNode {
  const project = useProject();
  const owner = ownerOf(drawing) && captionOf(project, ownerOf(drawing));
  return (
    <>
      <select aria-label={t("Drawing|sheet")} value={path} onChange={({ currentTarget }) => go(project.entryUrl(currentTarget.value))}>
        {project.editor.paths("drawings").map((each) => (
          <option key={each} value={each}>
            {titleOf(each, project.editor.entry(each))}
          </option>
        ))}
      </select>
      <span class="quiet drawing-issue">{[owner !== titleOf(path, drawing) && owner, issueOf(drawing)].filter(Boolean).join(" · ")}</span>
    </>
  );
}

function Actions({ path, drawing, onDetails }: { path: string; drawing: Fields; onDetails: () => void }): VNode {
  const project = useProject();
  async function remove(): Promise<void> {
    const title = t("Remove {0}", titleOf(path, drawing));
    if (!(await ask({ title, text: t("Its marks go with it. Its file stays in the history."), action: t("Remove") }))) return;
    project.editor.remove(path);
    go(project.url("drawings"), true);
  }
  return (
    <div class="end drawing-actions">
      <a class="button flat" href={`/api/v1/${filesRoute(project)}/${text(drawing.file)}`} download>
        {t("Download")}
      </a>
      {!project.readOnly && (
        <>
          <button type="button" class="flat" onClick={onDetails}>
            {t("Details|drawing")}
          </button>
          <button type="button" class="flat" onClick={remove}>
            {t("Remove")}
          </button>
          <FileChoice look="button" replaces={split(path)[1]}>
            {t("New revision|drawing")}
          </FileChoice>
          <FileChoice look="button">{t("Attach")}</FileChoice>
        </>
      )}
    </div>
  );
}

function NoDrawings(): VNode {
  if (useProject().readOnly) return <p class="quiet">{t("No drawing has been attached.")}</p>;
  return (
    <FileChoice look="chooser">
      <span>{t("Drop a PDF, a PNG or a JPEG here, or paste a screenshot.")}</span>
      <span class="button">{t("Choose a file")}</span>
    </FileChoice>
  );
}

export function Drawings({ id }: { id?: string }): VNode {
  const project = useProject();
  const [detailed, setDetailed] = useState(false);
  const all = project.editor.paths("drawings");
  const path = id ? `drawings/${id}` : all[0];
  const drawing = path ? project.editor.entry(path) : undefined;
  const offered = offer.value?.project === project && !project.readOnly ? offer.value : undefined;
  const decline = (): void => {
    offer.value = undefined;
  };
  useEffect(() => decline, []);
  const lead =
    id && all.length > 0
      ? t("There is no drawing {0}.", id)
      : t("Put balloons and arrows on a drawing. They show the model's sizes, light up with a chain, and go into the report.");
  return (
    <Page
      title={t("Drawings")}
      lead={!drawing && lead}
      tools={
        path &&
        drawing && (
          <>
            <Chosen path={path} drawing={drawing} />
            <Actions path={path} drawing={drawing} onDetails={() => setDetailed(true)} />
          </>
        )
      }
    >
      {path && drawing && <Editor key={path} path={path} drawing={drawing} />}
      {!drawing && all.length > 0 && <a href={project.url("drawings")}>{t("Open the first drawing")}</a>}
      {all.length === 0 && <NoDrawings />}
      {offered && <DrawingForm key={offered} file={offered.file} id={offered.replaces} owner={offered.owner} onClose={decline} />}
      {detailed && !offered && path && drawing && <DrawingForm id={split(path)[1]} onClose={() => setDetailed(false)} />}
    </Page>
  );
}
