import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { SolverChance, SolverChancePoint } from "../../api/types";
import { bareRate, decadeOfRates, grouped, hours, rate } from "../../figures/format";
import { t } from "../../language/language";
import { useWidth } from "./frame";
import { LabelsAcross, LabelsDown, marginFor } from "./labels";

const [height, top, floor] = [170, 14, 148];

function pointText(point: SolverChancePoint, allowed: number | undefined): string {
  const share = rate(
    { ...bareRate(point.reject_ppm, false), upper_bound: point.upper_bound },
    { method: "statistical", max_reject_ppm: allowed },
  );
  if (point.renewed) return t("{0} just after the replacement at {1}", share, hours(point.hours));
  return t("{0} at {1}|rate", share, hours(point.hours));
}

interface Props {
  chance: SolverChance;
  /** The rate that a statistical requirement allows is in ppm. */
  allowed?: number;
  label: string;
}

/** Draws the share of units that are outside the limits at each hour, on a scale of decades. The pointer reads a point off it. */
export function ChanceCurve({ chance: { points, sparse }, allowed, label }: Props): VNode {
  const [holder, width] = useWidth();
  const [pointed, setPointed] = useState<number>();
  const worst = points.reduce((most, point) => (point.reject_ppm > most.reject_ppm ? point : most));
  const highest = Math.ceil(Math.log10(Math.max(worst.reject_ppm, allowed ?? 0, 100)));
  const lowest = allowed ? Math.max(Math.min(Math.floor(Math.log10(allowed)) - 1, 0), -6) : 0;
  const decades = Array.from({ length: highest - lowest + 1 }, (_, i) => lowest + i);
  const life = points.at(-1)?.hours ?? 1;
  const ofDecade = scaleLinear([lowest, highest], [floor, top]);
  const labels = decades.map((decade) => ({ at: ofDecade(decade), text: (decade === lowest ? "≤ " : "") + decadeOfRates(decade) }));
  const left = marginFor(labels);
  const x = scaleLinear([0, life], [left, width - 22]);
  const y = (ppm: number): number => ofDecade(Math.max(Math.log10(ppm), lowest));
  const shown = points[pointed ?? -1] ?? worst;
  function point({ offsetX, offsetY }: PointerEvent): void {
    const distances = points.map((p) => Math.hypot(10 * (x(p.hours) - offsetX), y(p.reject_ppm) - offsetY));
    setPointed(distances.indexOf(Math.min(...distances)));
  }
  return (
    <div class="chart chance" ref={holder}>
      <svg width={width} height={height} role="img" aria-label={label} onPointerMove={point} onPointerLeave={() => setPointed(undefined)}>
        {decades.map((decade) => (
          <path key={decade} class={decade === lowest ? "axis" : "rule"} d={`M${left},${ofDecade(decade)}H${x(life)}`} />
        ))}
        <LabelsDown labels={labels} left={left} floor={floor} />
        <LabelsAcross
          labels={x.ticks(width < 360 ? 2 : 4).map((tick) => ({ at: x(tick), text: grouped(tick) }))}
          y={floor + 16}
          width={width}
        />
        {allowed !== undefined && <path class="outline" d={`M${left},${y(allowed)}H${x(life)}`} />}
        {!sparse && <path class="curve" d={`M${points.map((p) => `${x(p.hours)},${y(p.reject_ppm)}`).join("L")}`} />}
        {points.map(
          (p) =>
            (sparse || p.upper_bound) && (
              <circle
                key={`${p.hours} ${p.renewed}`}
                class={p.upper_bound ? "bound" : "dot"}
                cx={x(p.hours)}
                cy={y(p.reject_ppm)}
                r={2.5}
              />
            ),
        )}
        <circle class="read" cx={x(shown.hours)} cy={y(shown.reject_ppm)} r={3.5} />
      </svg>
      <p class="legend">
        <span class="key curve">{t("outside the limits at that hour")}</span>
        {allowed !== undefined && <span class="key outline">{t("allowed|rate")}</span>}
        {points.some((p) => p.upper_bound) && <span>○ {t("upper bound")}</span>}
        {sparse && <span>{t("only some replacements are drawn")}</span>}
        <span class="reading">● {shown === worst ? t("highest point: {0}", pointText(shown, allowed)) : pointText(shown, allowed)}</span>
      </p>
    </div>
  );
}
