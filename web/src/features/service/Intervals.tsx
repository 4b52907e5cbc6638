import type { VNode } from "preact";
import type { GatewayCheapestIntervals, SolverUpkeepCost } from "../../api/types";
import { capital, grouped, hours, rateAfter, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { warningsOf } from "../../language/server";
import { own } from "../../state/model";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { Entry } from "../../ui/Entry";
import { Figure } from "../../ui/Figure";
import { Notice } from "../../ui/Page";

const [timelineWidth, mostMarks] = [220, 70];

function intervalText(every: number | undefined): string {
  return every === undefined ? t("stays in") : withUnit(grouped(every), "h");
}

/** Marks each replacement of a part along the life. Where they are too many to tell apart, they are one bar. */
function Timeline({ every = 0, count, life }: { every?: number; count: number; life: number }): VNode {
  const marks = Array.from({ length: Math.min(count, mostMarks) }, (_, i) => `M${(timelineWidth * (i + 1) * every) / life},1v12`);
  return (
    <svg width={timelineWidth} height={14} aria-hidden="true">
      <path class="axis" d={`M0,7H${timelineWidth}`} />
      <path class="spike" d={count > mostMarks ? `M0,1H${timelineWidth}v12H0z` : marks.join("")} />
    </svg>
  );
}

function stopsText({ stops, of_stops }: SolverUpkeepCost): string {
  return t("with {0, plural, one {# stop} other {# stops}} for {1}", stops, grouped(of_stops, 9));
}

function Totals({ found: { cost, before, before_verdict, optimal, step_hours } }: { found: GatewayCheapestIntervals }): VNode {
  return (
    <dl class="strip figures">
      {cost && (
        <>
          <Figure
            title={t("Cost for each hour")}
            note={optimal ? t("the optimum, in steps of {0}", hours(step_hours)) : t("the best found, in steps of {0}", hours(step_hours))}
          >
            {grouped(cost.per_hour, 4)}
          </Figure>
          <Figure title={t("For the life")} note={stopsText(cost)}>
            {grouped(cost.total, 9)}
          </Figure>
        </>
      )}
      {before && (
        <Figure title={t("For each hour now")} note={before_verdict === "pass" ? t("every requirement holds") : t("a requirement fails")}>
          {grouped(before.per_hour, 4)}
        </Figure>
      )}
    </dl>
  );
}

function Effects({ found }: { found: GatewayCheapestIntervals }): VNode {
  const { model, results } = useProject();
  const rows = Object.entries(found.requirements ?? {}).flatMap(([id, { before, after }]) => [
    { id, title: t("worn"), before: before.worn, after: after.worn },
    ...Object.entries(after.conditions ?? {}).map(([name, then]) => ({
      id,
      title: nameAndId(model, `conditions/${name}`),
      before: own(before.conditions, name),
      after: then,
    })),
  ]);
  return (
    <table class="list figures">
      <thead>
        <tr>
          <th>{t("Requirement")}</th>
          <th>{t("Verdict")}</th>
          <th class="right">{t("Rejects at the worst moment")}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ id, title, before, after }) => {
          const criterion = results.of("requirements").get(id);
          return (
            <tr key={`${id} ${title}`}>
              <td class="wrap">
                <Entry path={`requirements/${id}`} />, {title}
              </td>
              <td>
                <Badge verdict={before?.verdict} /> → <Badge verdict={after?.verdict} />
              </td>
              <td class="right">{rateAfter(before?.prediction, after?.prediction, criterion)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

/** Shows the intervals that were found, what they cost, and what they do to the requirements. */
export function Intervals({ found, stale }: { found: GatewayCheapestIntervals; stale: boolean }): VNode {
  return (
    <div class="intervals" data-stale={stale}>
      {!found.patch && <Notice kind="warning">{t("The model has these intervals already.")}</Notice>}
      <Totals found={found} />
      <table class="list figures">
        <thead>
          <tr>
            <th>{t("Spare part")}</th>
            <th class="right">{t("Before")}</th>
            <th class="right">{t("After")}</th>
            <th>{t("Over {0}", hours(found.life_hours))}</th>
            <th class="right">{t("Replacements")}</th>
            <th class="right">{t("Cost, without stops")}</th>
          </tr>
        </thead>
        <tbody>
          {found.parts?.map((part) => (
            <tr key={part.links[0]} data-spare={part.part}>
              <td class="wrap">
                <Entry path={`service/links/${part.part}`} id={part.part} />{" "}
                {part.links.join() !== part.part && <span class="quiet">{part.links.join(", ")}</span>}
              </td>
              <td class="right quiet">{intervalText(part.before)}</td>
              <td class="right strong">{intervalText(part.hours)}</td>
              <td>
                <Timeline every={part.hours} count={part.replacements} life={found.life_hours} />
              </td>
              <td class="right">{grouped(part.replacements)}</td>
              <td class="right">{grouped(part.cost, 9)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="assumed">
        {warningsOf(found)
          .map((assumption) => `${capital(assumption)}.`)
          .join(" ")}
      </p>
      <Effects found={found} />
    </div>
  );
}
