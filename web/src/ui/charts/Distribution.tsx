import { scaleLinear } from "d3-scale";
import { area, curveBasis, curveStepAfter } from "d3-shape";
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Histogram, Result } from "../../api/types";
import { exact, plain, span, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { extent, useWidth } from "./frame";
import { LabelsAcross } from "./labels";

type Curve = [value: number, density: number][];

function bell(rss: Result["rss"]): Curve {
  if (!rss?.sigma) return [];
  return Array.from({ length: 121 }, (_, i) => {
    const z = (i - 60) / 10;
    return [rss.mean + z * rss.sigma, Math.exp((-z * z) / 2) / rss.sigma / Math.sqrt(2 * Math.PI)];
  });
}

/** Returns a histogram as a curve of density, through the middles of its bins or their left edges. */
export function bins({ from, to, counts }: Histogram, centred: boolean): Curve {
  const step = (to - from) / counts.length;
  const total = counts.reduce((sum, n) => sum + n, 0);
  return [[from, 0], ...counts.map((n, i): [number, number] => [from + (i + (centred ? 0.5 : 0)) * step, n / total / step]), [to, 0]];
}

function curveOf(result: Result): Curve {
  return result.shape ? bins(result.shape, true) : bell(result.rss);
}

interface Props {
  result: Result;
  /** Samples to draw instead of the predicted distribution. */
  histogram?: Histogram;
  /** Another view of the same requirement is drawn as an outline. */
  beside?: { title: string; result: Result };
}

const [ceiling, floor] = [18, 150];

/** Draws the distribution of a requirement against its limits, with its worst case beneath. */
export function Distribution({ result, histogram, beside }: Props): VNode {
  const [holder, width] = useWidth();
  const clip = useId();
  const { limits, worst_case: worst, unit } = result;
  const x = scaleLinear(extent([{ ...result, shape: histogram ?? result.shape }, ...(beside ? [beside.result] : [])], 4), [8, width - 8]);
  const curve = histogram ? bins(histogram, false) : curveOf(result);
  const outline = beside ? curveOf(beside.result) : result.shape && !histogram ? bell(result.rss) : [];
  const y = scaleLinear([0, Math.max(...[...curve, ...outline].map(([, density]) => density), Number.MIN_VALUE)], [floor, 26]);
  const shape = area(
    ([value]) => x(value),
    floor,
    ([, density]) => y(density),
  );
  const filled = shape.curve(histogram ? curveStepAfter : curveBasis)(curve) ?? "";
  const [left, right] = [limits?.min === undefined ? -9 : x(limits.min), limits?.max === undefined ? width + 9 : x(limits.max)];
  const outside = `M-9,${ceiling}H${left}V${floor}H-9zM${right},${ceiling}H${width + 9}V${floor}H${right}z`;
  const ticks = x.ticks(width / 85).map((tick) => ({ at: x(tick), text: plain(tick, 12) }));
  const bounds = [limits?.min, limits?.max].filter((limit) => limit !== undefined);
  const limitLabels = bounds.map((limit) => ({ at: x(limit), text: withUnit(exact(limit), unit), limit: true }));
  return (
    <div class={result.refining ? "chart refining" : "chart"} ref={holder}>
      <svg width={width} height="196" role="img" aria-label={t("The distribution against the limits {0}", span(limits))}>
        <clipPath id={clip}>
          <path d={outside} />
        </clipPath>
        <path class="outside" d={outside} />
        <path class="density" d={filled} />
        <path class="density rejected" d={filled} clip-path={`url(#${clip})`} />
        <path class="outline" d={shape.lineY1().curve(curveBasis)(outline) ?? ""} />
        {curve.length === 0 && !result.refining && <path class="spike" d={`M${x(result.rss?.mean ?? result.nominal ?? 0)},26V${floor}`} />}
        <path class="limit" d={limitLabels.map(({ at }) => `M${at},${ceiling}V${floor}`).join("")} />
        <LabelsAcross labels={limitLabels} y={ceiling - 5} width={width} />
        <path class="axis" d={`M0,${floor}H${width}`} />
        <path class="axis" d={ticks.map(({ at }) => `M${at},${floor}v4`).join("")} />
        <LabelsAcross labels={ticks} y={floor + 17} width={width} />
        {worst && <path class="whisker" d={`M${x(worst.min)},180v10m0,-5H${x(worst.max)}m0,-5v10`} />}
      </svg>
      <p class="legend">
        <span class="key density">{histogram ? t("samples") : result.refining ? t("first estimate") : t("predicted")}</span>
        {outline.length > 0 && <span class="key outline">{beside?.title ?? t("normal, as RSS takes it")}</span>}
        {worst && <span class="key whisker">{t("worst case")}</span>}
      </p>
    </div>
  );
}
