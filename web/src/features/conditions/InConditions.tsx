import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import type { Result, SolverMovement } from "../../api/types";
import { capital, exact, margin, plain, rangeOf, signed, span, text, type View, viewsOf, withUnit } from "../../figures/format";
import { isUnsure } from "../../figures/worn";
import { t } from "../../language/language";
import { errorOf } from "../../language/server";
import type { Model } from "../../state/model";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { extent } from "../../ui/charts/frame";
import { LabelsAcross } from "../../ui/charts/labels";
import { RangeBar } from "../../ui/charts/RangeBar";
import { Entry } from "../../ui/Entry";
import { Rejects } from "../../ui/Figure";
import type { Column } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { Section } from "../../ui/Page";

const [pictureWidth, mostCauses, mostColumns] = [300, 4, 6];

function causeOf(model: Model, { id, kind, value, unit, expansion }: SolverMovement): string {
  const section = kind === "temperature" ? "parts" : kind === "parameter" ? "parameters" : "service/links";
  const name = nameOrId(model, `${section}/${id.replace(/^service\./, "")}`, id);
  if (expansion !== undefined) return t("{0} at {1} °C ({2}·10⁻⁶/K)", name, plain(value), plain(expansion * 1e6));
  return kind === "parameter" ? t("{0} at {1}", name, withUnit(plain(value), unit)) : name;
}

function Causes({ result: { moves = [] } }: { result: Result }): VNode {
  const { model } = useProject();
  const shown = moves.slice(0, mostCauses).map((move) => `${signed(move.by, 3)} ${causeOf(model, move)}`);
  if (moves.length > mostCauses) shown.push(t("and {0} more", moves.length - mostCauses));
  return (
    <>
      {shown.map((cause) => (
        <small key={cause}>{cause}</small>
      ))}
    </>
  );
}

interface RowProps {
  view: View;
  among: Result[];
  href: string;
  current: boolean;
}

function Row({ view: { key, title, condition, result }, among, href, current }: RowProps): VNode {
  return (
    <tr aria-current={current} data-view={condition ?? capital(title)}>
      <td class="wrap">
        <a href={href}>{condition ? <Entry path={`conditions/${condition}`} /> : capital(title)}</a>
        <Causes result={result} />
      </td>
      <td>
        <Badge verdict={result.verdict} unsure={isUnsure(key, result)} />
      </td>
      {result.error ? (
        <td colSpan={2} class="bad wrap">
          {errorOf(result)}
        </td>
      ) : (
        <>
          <td>
            {among.includes(result) && <RangeBar result={result} among={among} width={pictureWidth} />}
            <small>
              {result.worst_case && rangeOf(result, result.worst_case)}
              {result.limits && t(", for {0}", span(result.limits, exact))}
            </small>
          </td>
          <td class="right">
            <Rejects prediction={result.prediction} criterion={result} refining={result.refining} />
            <small>{result.margin !== undefined && t("margin {0}", margin(result))}</small>
          </td>
        </>
      )}
    </tr>
  );
}

function Axis({ among }: { among: Result[] }): VNode {
  const x = scaleLinear(extent(among, 3), [0, pictureWidth]);
  const ticks = x.ticks(5).filter((tick) => x(tick) > 14 && x(tick) < pictureWidth - 14);
  return (
    <svg width={pictureWidth} height="20" aria-hidden="true">
      <path class="axis" d={`M0,19H${pictureWidth}${ticks.map((tick) => `M${x(tick)},15v4`).join("")}`} />
      <LabelsAcross labels={ticks.map((tick) => ({ at: x(tick), text: plain(tick, 12) }))} y={12} width={pictureWidth} />
    </svg>
  );
}

/** Edits the limits that a requirement has in each condition. */
export function LimitsIn({ path }: { path: string }): VNode {
  const project = useProject();
  const columns = project.model.ids("conditions").map(
    (name): Column => ({
      title: t("Limits in {0}", name),
      field: `limits_in.${name}`,
      width: 120,
      grow: 1,
      placeholder: ({ limits }) => text(limits),
    }),
  );
  const starts = Array.from({ length: Math.ceil(columns.length / mostColumns) }, (_, i) => i * mostColumns);
  return (
    <>
      {starts.map((start) => (
        <Grid key={start} label={t("Limits in the conditions")} rows={[path]} columns={columns.slice(start, start + mostColumns)} />
      ))}
    </>
  );
}

/** Draws a requirement's range in each condition against the limits that it has there, on one scale, and says what moves it. */
export function InConditions({ id, drawn, shown }: { id: string; drawn: Result; shown: View["key"] }): VNode {
  const project = useProject();
  const startKey = drawn.made ? "made" : "";
  const views = viewsOf(drawn, project.model.ids("conditions")).filter(({ key, condition }) => condition ?? key === startKey);
  const among = views.map(({ result }) => result).filter((result) => !result.error && result.unit === drawn.unit);
  return (
    <Section
      title={t("In the conditions")}
      lead={t("The line is the worst case, and the bar the RSS range. Choose one to see it in detail below.")}
    >
      <table class="list figures in-conditions">
        <thead>
          <tr>
            <th>{t("Condition, and what moves it there")}</th>
            <th>{t("Verdict")}</th>
            <th>{among.length > 0 && <Axis among={among} />}</th>
            <th class="right">{t("Rejects")}</th>
          </tr>
        </thead>
        <tbody>
          {views.map((view) => (
            <Row
              key={view.key}
              view={view}
              among={among}
              href={project.entryUrl(`requirements/${id}`, view.key)}
              current={view.key === shown}
            />
          ))}
        </tbody>
      </table>
    </Section>
  );
}
