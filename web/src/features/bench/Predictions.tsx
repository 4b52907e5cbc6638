import type { VNode } from "preact";
import type { Result, SolverBuild } from "../../api/types";
import { exact, moment, rate, span, type View, viewsOf } from "../../figures/format";
import { t, words } from "../../language/language";
import { errorOf } from "../../language/server";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { unitRange } from "./range";

function isBad({ verdict }: Result): boolean {
  return verdict === "fail" || verdict === "error";
}

function Predicted({ view: { key, title, condition, result } }: { view: View }): VNode {
  const { model } = useProject();
  let state = [title, moment(result)].filter(Boolean).join(", ");
  if (condition) state = nameOrId(model, `conditions/${condition}`);
  else if (key === "") state = t("As assembled");
  const { worst_case: worst, limits, prediction } = result;
  const showsRate = result.method === "statistical" && prediction && (isBad(result) || prediction.reject_ppm >= 1);
  return (
    <div class="predicted">
      <dt>{state}</dt>
      <dd class={isBad(result) ? "value bad" : "value"}>{worst ? unitRange(result, worst) : errorOf(result)}</dd>
      <dd class="quiet">
        <Badge verdict={result.verdict} /> {span(limits, exact)}
        {showsRate && ` · ${t("risk {0}|unit", rate(prediction, result))}`}
      </dd>
    </div>
  );
}

/** Shows the range of each requirement in one unit: as assembled, worn, and in each condition. Those that fail come first. */
export function Predictions({ unit }: { unit: SolverBuild }): VNode {
  const { model } = useProject();
  const rows = Object.entries(unit.requirements ?? {}).map(([id, result]) => ({ id, views: viewsOf(result) }));
  const fails = ({ views }: (typeof rows)[number]): number => Number(views.some(({ result }) => isBad(result)));
  return (
    <div class="predictions">
      {rows
        .toSorted((a, b) => fails(b) - fails(a))
        .map(({ id, views }) => (
          <section key={id} aria-label={nameOrId(model, `requirements/${id}`)}>
            <h2>
              {nameOrId(model, `requirements/${id}`)} <span class="unit">{words(views[0]?.result.unit ?? "")}</span>
            </h2>
            <dl>
              {views.map((view) => (
                <Predicted key={view.key} view={view} />
              ))}
            </dl>
          </section>
        ))}
      <p class="quiet">
        {t(
          "Each range is the worst case. A measured size is taken at its value, within its gauge's accuracy, and any other as it is made.",
        )}
      </p>
    </div>
  );
}
