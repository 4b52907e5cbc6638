import type { VNode } from "preact";
import type { Result } from "../../api/types";
import { capability, capital, margin, moment, plain, rangeOf, type View, viewsOf } from "../../figures/format";
import { isUnsure, peaksEarly } from "../../figures/worn";
import { rich, t } from "../../language/language";
import { causeOf, errorOf } from "../../language/server";
import { own } from "../../state/model";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { Entry } from "../../ui/Entry";
import { Rejects } from "../../ui/Figure";
import { Section } from "../../ui/Page";
import { chainText, needOf } from "../process/plan";

function Cells({ result }: { result: Result }): VNode {
  const { worst_case: worst, rss } = result;
  return (
    <>
      <td class="right">{worst && rangeOf(result, worst)}</td>
      <td class="right">{rss && plain(rss.sigma, 3)}</td>
      <td class="right">{capability(rss?.cpk)}</td>
      <td class="right">{margin(result)}</td>
      <td class="right strong">
        <Rejects prediction={result.prediction} criterion={result} refining={result.refining} />
      </td>
    </>
  );
}

function Row({ view: { key, title, result }, href, current }: { view: View; href: string; current: boolean }): VNode {
  return (
    <tr aria-current={current} data-view={capital(title)}>
      <td>
        <a href={href}>{capital(title)}</a> {result.band && <span class="quiet">· {moment(result)}</span>}
      </td>
      <td>
        <Badge verdict={result.verdict} unsure={isUnsure(key, result)} />
      </td>
      <Cells result={result} />
    </tr>
  );
}

/** Says how one drawn dimension comes out, if a plan or a measurement has a say in that. */
function Reason({ id, made }: { id: string; made: Result }): VNode | null {
  const project = useProject();
  const parts = own(made.links, id)?.measured;
  const [plan, results] =
    [...project.results.of("processes")].find(
      ([, p]) => own(p.dimensions, id) ?? Object.values(p.diameters ?? {}).some((d) => d.dimension === id),
    ) ?? [];
  const name = (
    <b>
      <Entry path={`dimensions/${id}`} />
    </b>
  );
  const dimension = own(results?.dimensions, id);
  if (parts) {
    return (
      <li>
        {rich(
          "{0} is as {1} on {2, plural, one {# part} other {# parts}}.",
          name,
          <a href={project.url("measurements")}>{t("measured|link")}</a>,
          parts,
        )}
      </li>
    );
  }
  if (!plan) return null;
  const cuts = Object.keys(dimension?.links ?? {}).map((cut) => `processes/${plan}/cuts/${cut}`);
  const change = project.feed.items.find(({ revision, events }) => revision > 1 && events.some(({ path }) => cuts.includes(path)));
  const href = `${project.entryUrl(`processes/${plan}`)}?lit=${encodeURIComponent(id)}`;
  return (
    <li>
      {rich("{0} is made by {1}", name, <a href={href}>{dimension ? chainText(dimension) : plan}</a>)}
      {dimension && t(", which takes {0} of its {1}", ...needOf(dimension))}.{" "}
      {dimension?.cause && <span class="bad">{causeOf(dimension)}. </span>}
      {change && t("Last changed by {0}.", change.author)}
    </li>
  );
}

/** Shows a requirement as drawn beside the same as made and worn, and the cuts behind the difference. */
export function Views({ id, drawn, shown }: { id: string; drawn: Result; shown: View["key"] }): VNode {
  const project = useProject();
  const { made, worn } = drawn;
  const error = errorOf(made) || errorOf(worn) || errorOf(worn?.peak);
  return (
    <Section title={t("Views")} lead={t("Choose one to see it in detail below.")}>
      <table class="list figures">
        <thead>
          <tr>
            <th>{t("View")}</th>
            <th>{t("Verdict")}</th>
            {[t("Worst case"), t("Sigma"), "Cpk", t("Margin"), t("Rejects")].map((title) => (
              <th key={title} class="right">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {viewsOf(drawn, []).map((view) => (
            <Row key={view.key} view={view} href={project.entryUrl(`requirements/${id}`, view.key)} current={view.key === shown} />
          ))}
          {worn && peaksEarly(worn) && (
            <tr class="quiet">
              <td colSpan={2} class="beneath">
                {t("at the end of the life")}
              </td>
              <Cells result={worn} />
            </tr>
          )}
        </tbody>
      </table>
      <ul class="reasons figures">
        {error && <li class="bad">{error}</li>}
        {made && Object.keys(drawn.links ?? {}).map((link) => <Reason key={link} id={link} made={made} />)}
      </ul>
    </Section>
  );
}
