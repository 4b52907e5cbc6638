import { scaleLinear, scaleLog } from "d3-scale";
import type { VNode } from "preact";
import type { Point, Result } from "../../api/types";
import { decadeOfRates, margin, plain, rate, viewsOf } from "../../figures/format";
import { t } from "../../language/language";
import { editorsOf } from "../record";
import { useWidth } from "./frame";
import { LabelsAcross, LabelsDown, marginFor } from "./labels";

const [height, floor] = [150, 128];
const tones: Record<string, string> = { "": "increasing", made: "decreasing", worn: "closing", conditions: "conditioned" };
/** The conditions are drawn as one line, of whichever is worst. */
const worstCondition = { key: "conditions", title: t("the worst condition") };
/** Rates below this are drawn on the floor. */
const least = 0.001;

function linesOf(after: Result, of: "margin" | "rejects"): { key: string; title: string; result: Result }[] {
  const badness = ({ margin: room, prediction }: Result): number =>
    of === "margin" ? -(room ?? Infinity) : (prediction?.reject_ppm ?? -1);
  const [worst] = Object.values(after.conditions ?? {}).sort((a, b) => badness(b) - badness(a));
  return [...viewsOf(after, []), ...(worst ? [{ ...worstCondition, result: worst }] : [])];
}

/** Draws a requirement's margin or reject rate after each change that moved it, oldest first. */
export function Trend({ points, of }: { points: Point[]; of: "margin" | "rejects" }): VNode {
  const [holder, width] = useWidth();
  const figure = (result: Result): number | undefined =>
    of === "margin" ? result.margin : result.prediction && Math.max(result.prediction.reject_ppm, least);
  const marks = points.flatMap(({ after, revision, ...change }, at) =>
    (after ? linesOf(after, of) : []).flatMap(({ key, title, result }) => {
      const value = figure(result);
      return value === undefined ? [] : [{ at, key, title, value, result, revision, author: editorsOf(change).join(", ") }];
    }),
  );
  const values = marks.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const powers = [Math.min(Math.floor(Math.log10(low)), 5), Math.min(Math.floor(Math.log10(high)) + 1, 6)];
  const y =
    of === "margin"
      ? scaleLinear([Math.min(low, 0), Math.max(high, 0)], [floor, 8]).nice(4)
      : scaleLog(
          powers.map((power) => 10 ** power),
          [floor, 8],
        );
  const ticks =
    of === "margin"
      ? y.ticks(4)
      : scaleLinear()
          .domain(powers)
          .ticks(4)
          .filter(Number.isInteger)
          .map((power) => 10 ** power);
  const write =
    of === "margin"
      ? (value: number) => plain(value, 3)
      : (value: number) => (value <= least ? "≤ " : "") + decadeOfRates(Math.round(Math.log10(value)));
  const label = (result: Result): string => (of === "margin" ? margin(result) : rate(result.prediction, result));
  const views = new Map(marks.map(({ key, title }) => [key, title]));
  const labels = ticks.map((tick) => ({ at: y(tick), text: write(tick) }));
  const left = marginFor(labels);
  const x = scaleLinear([0, points.length], [left + 8, width - 4]);
  const every = Math.ceil(points.length / Math.max(width / 60, 1));
  const revisions = points.flatMap(({ revision }, at) => (at % every === 0 ? [{ at: x(at), text: String(revision) }] : []));
  if (marks.length === 0) return <p class="quiet">{t("It has had no limits.")}</p>;
  return (
    <div class="chart" ref={holder}>
      <svg
        width={width}
        height={height}
        role="img"
        aria-label={of === "margin" ? t("The margin over the revisions") : t("The rejects over the revisions")}
      >
        {ticks.map((tick) => (
          <path key={tick} class={tick === 0 ? "limit" : "extension"} d={`M${left},${y(tick)}H${width}`} />
        ))}
        <LabelsDown labels={labels} left={left} floor={floor} />
        {marks.map(({ at, key, title, value, result, revision, author }) => {
          const next = marks.find((mark) => mark.at === at + 1 && mark.key === key);
          return (
            <g key={`${at}${key}`} class={`${tones[key]} step ${key}`}>
              <title>{t("Revision {0}, by {1}: {2} {3}", revision, author, label(result), title)}</title>
              <path d={`M${x(at)},${y(value)}H${x(at + 1)}${next ? `V${y(next.value)}` : ""}`} />
              <circle cx={x(at)} cy={y(value)} r="2.5" />
            </g>
          );
        })}
        <LabelsAcross labels={revisions} y={floor + 16} width={width} />
      </svg>
      <p class="legend">
        {[...views].map(([key, title]) => (
          <span key={key} class={`key ${tones[key]} ${key}`}>
            {title}
          </span>
        ))}
        <span>{t("by revision")}</span>
      </p>
    </div>
  );
}
