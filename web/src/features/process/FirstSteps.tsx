import type { VNode } from "preact";
import { text } from "../../figures/format";
import { rich, t, words } from "../../language/language";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import type { PlanProps } from "./columns";
import { type Drawn, draftCuts, drawnOn } from "./draft";

const mostListed = 12;

/** Says that a plan needs dimensions between the surfaces of its part, and leads to them. */
export function NeedsSurfaces({ part = "shaft" }: { part?: string }): VNode {
  const project = useProject();
  return (
    <p class="empty">
      {rich(
        "A plan makes the surfaces of one part. First, under {0}, give that part's dimensions their From and To, such as {1}.A and {1}.B.",
        <a href={project.url("dimensions")}>{t("Dimensions")}</a>,
        part,
      )}
    </p>
  );
}

function OtherDirections({ id, direction, drawn }: PlanProps & { drawn: Drawn[] }): VNode {
  const { editor, readOnly } = useProject();
  return (
    <div class="empty">
      {t("The part has no dimensions in {0}.", words(direction))}
      <div class="offers" hidden={readOnly}>
        {[...new Set(drawn.map((each) => each.direction))].map((value) => (
          <button
            key={value}
            type="button"
            class="primary"
            onClick={() => editor.write([{ path: `processes/${id}`, field: "direction", value }])}
          >
            {t("Make it a plan in {0}", words(value))}
          </button>
        ))}
      </div>
    </div>
  );
}

/** Leads from a plan that has no step yet to its first result. */
export function FirstSteps({ id, direction }: PlanProps): VNode {
  const project = useProject();
  const part = text(project.model.get(`processes/${id}`)?.part);
  const drawn = drawnOn(part, project.model.section("dimensions"));
  const toMake = drawn.filter((each) => each.direction === direction);
  if (drawn.length === 0) return <NeedsSurfaces part={part} />;
  if (toMake.length === 0) return <OtherDirections id={id} direction={direction} drawn={drawn} />;
  function draft(): void {
    const edits = draftCuts(toMake).map((cut, i) => ({
      path: `processes/${id}/cuts/S${i + 1}`,
      value: { op: 10, step: i + 1, ...cut, method: "finish_turning" },
    }));
    project.editor.write(edits, project.revision, t("A first draft of the plan"));
  }
  return (
    <div class="empty">
      {t("The plan is empty. It has to make these dimensions:")}
      <ul>
        {toMake.slice(0, mostListed).map(({ id: dimension, from, to }) => (
          <li key={dimension}>
            <b>{nameOrId(project.model, `dimensions/${dimension}`)}</b> {text(project.model.get(`dimensions/${dimension}`)?.size)}, {from} →{" "}
            {to}
          </li>
        ))}
        {toMake.length > mostListed && <li>{t("and {0} more", toMake.length - mostListed)}</li>}
      </ul>
      {t(
        "Type each cut in the table above: its op, the surface that it makes, the datum that it is cut from, and its tolerance or method.",
      )}
      {direction.length === 1 && !project.readOnly && (
        <div class="offers">
          <button type="button" class="primary" onClick={draft}>
            {t("Draft a cut for each dimension")}
          </button>
          {t("The draft takes finish turning from solid. Then put in your own methods and datums.")}
        </div>
      )}
    </div>
  );
}
