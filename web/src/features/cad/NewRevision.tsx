import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { call } from "../../api/client";
import { useLoaded } from "../../api/load";
import type { CadDifference, CadRevision, Fields } from "../../api/types";
import { signed, text, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { translateServerMessages } from "../../language/server";
import { own } from "../../state/model";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { Entry } from "../../ui/Entry";
import { Failure, Notice, Section } from "../../ui/Page";
import { measuredColour, pickedColour } from "../../ui/scene/body";
import { facesOf, type Scene, surfaceKey } from "./faces";
import { editsOfImport } from "./patch";
import { useScene } from "./reading";
import { Progress, Viewer } from "./Viewer";

const mostRows = 200;
const kindTitles = { moved: t("moved"), new: t("new|face"), lost: t("lost") };

function marksOf(scene: Scene, differences: CadDifference[]): Map<string, string> {
  const marks = new Map<string, string>();
  for (const { kind, instance, face } of differences) {
    const faces = face >= 0 ? [face] : kind === "new" ? [...facesOf(scene, instance).keys()] : [];
    if (kind !== "lost")
      for (const each of faces) marks.set(surfaceKey(scene, { instance, face: each }), kind === "new" ? pickedColour : measuredColour);
  }
  return marks;
}

function Differences({ revision }: { revision: CadRevision }): VNode {
  const { units } = useProject();
  const more = Math.max(revision.differences.length - mostRows, 0) + (revision.unlisted ?? 0);
  if (revision.differences.length === 0) return <p class="quiet">{t("No face has changed.")}</p>;
  return (
    <Section title={t("Faces and parts")} lead={more > 0 && t("and {0} more", more)}>
      <table class="list">
        <thead>
          <tr>
            <th>{t("Of")}</th>
            <th>{t("What has happened")}</th>
          </tr>
        </thead>
        <tbody>
          {revision.differences.slice(0, mostRows).map(({ kind, name, face, feature, shift, growth }) => (
            <tr key={`${kind} ${name} ${face}`}>
              <td class={feature ? "wrap strong" : "wrap"}>{feature ?? (face < 0 ? name : t("face {0} of {1}", face + 1, name))}</td>
              <td class={kind === "lost" ? "bad" : undefined}>
                {kindTitles[kind]} {shift && withUnit(signed(shift, 6), units)} {growth && `Ø ${withUnit(signed(growth, 6), units)}`}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}

interface Props {
  file: string;
  name: string;
  scene: Scene;
  /** The model's parts come from this file. */
  replaces: string;
}

/** Shows how a file differs from the one that the model's parts come from, and takes it in as one change. */
export function NewRevision({ file, name, scene, replaces }: Props): VNode {
  const project = useProject();
  const earlier = useScene(replaces);
  const route = project.api(`files/${file}/revision`, project.frozen ? {} : { revision: project.revision });
  const {
    data: revision,
    error,
    busy,
  } = useLoaded(earlier.scene ? route + replaces : null, () => call<CadRevision>("POST", route, { replaces }));
  const marks = useMemo(() => marksOf(scene, revision?.differences ?? []), [scene, revision]);
  if (!earlier.scene) return <Progress read={earlier} mayCancel={false} />;
  const edits = revision ? editsOfImport(project.model, revision.patch as Fields) : [];
  const before = (path: string, field = ""): string => text(own(project.model.get(path), field));
  const changed = edits.filter(
    ({ path, field = "", value }) => ["size", "controls"].includes(field) && text(value) !== before(path, field),
  );
  function take(): void {
    project.editor.write(edits, revision?.revision, t("Imported {0}", name));
    go(project.url());
  }
  return (
    <>
      <Viewer scene={scene} marks={marks}>
        <p class="quiet">{t("Faces that have moved are red, and new ones are orange. Tolerances that were typed here stay.")}</p>
        <button type="button" class="primary" disabled={!revision || busy || project.readOnly} onClick={take}>
          {t("Take in this revision")}
        </button>
      </Viewer>
      <Failure error={error} />
      {revision && revision.notes.length > 0 && (
        <div class="notes">
          <Notice kind="warning">{translateServerMessages(revision.notes, revision.notes_coded).join("\n")}</Notice>
        </div>
      )}
      {revision && (
        <div class="pair">
          <Differences revision={revision} />
          {changed.length > 0 && (
            <Section title={t("Sizes and controls")}>
              <table class="list">
                <thead>
                  <tr>
                    <th>{t("Of")}</th>
                    <th>{t("Before")}</th>
                    <th>{t("After")}</th>
                  </tr>
                </thead>
                <tbody>
                  {changed.map(({ path, field, value }) => (
                    <tr key={path}>
                      <td class="wrap">
                        <Entry path={path} />
                      </td>
                      <td class="wrap quiet">{before(path, field)}</td>
                      <td class="wrap strong">{text(value)}</td>
                    </tr>
                  ))}
                </tbody>
              </table>
            </Section>
          )}
        </div>
      )}
    </>
  );
}
