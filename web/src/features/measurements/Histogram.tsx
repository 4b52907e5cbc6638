import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import type { Histogram as Bins, Measured } from "../../api/types";
import { fixed, plain } from "../../figures/format";
import { placesFor } from "../../figures/rounding";
import { t } from "../../language/language";
import { useWidth } from "../../ui/charts/frame";
import { LabelsAcross } from "../../ui/charts/labels";

const height = 150;
const floor = height - 20;

/** Draws the measured values against the limits, with the normal curve on which Pp and Ppk rest. */
export function Histogram({ measured: { limits, mean, deviation }, bins }: { measured: Measured; bins: Bins }): VNode {
  const [holder, width] = useWidth();
  const bounds = limits ? [limits.min, limits.max] : [];
  const shown = [...bounds, bins.from, bins.to, mean - 3 * deviation, mean + 3 * deviation];
  const x = scaleLinear([Math.min(...shown), Math.max(...shown)], [26, width - 26]);
  const step = (bins.to - bins.from) / bins.counts.length;
  const peak = (bins.counts.reduce((sum, count) => sum + count, 0) * step) / (deviation * Math.sqrt(2 * Math.PI));
  const y = scaleLinear([0, Math.max(peak, ...bins.counts)], [floor, 8]);
  const curve = Array.from({ length: 61 }, (_, i) => (i - 30) / 10).map(
    (z) => `${x(mean + z * deviation)},${y(peak * Math.exp((-z * z) / 2))}`,
  );
  const labels = [
    ...bounds.map((limit) => ({ at: x(limit), text: plain(limit), limit: true })),
    { at: x(mean), text: fixed(mean, placesFor(60 * deviation)) },
  ];
  return (
    <div class="chart" ref={holder}>
      <svg width={width} height={height} role="img" aria-label={t("Histogram of the values against the limits")}>
        {limits && <path class="outside" d={`M0,0H${x(limits.min)}V${floor}H0zM${width},0H${x(limits.max)}V${floor}H${width}z`} />}
        {bins.counts.map((count, i) => {
          const [from, to] = [bins.from + i * step, bins.from + (i + 1) * step];
          const isOutside = limits && (to <= limits.min || from >= limits.max);
          return (
            count > 0 && (
              <rect
                key={from}
                class={isOutside ? "density bin rejected" : "density bin"}
                x={x(from)}
                width={Math.max(x(to) - x(from), 1)}
                y={y(count)}
                height={floor - y(count)}
              >
                <title>{`${plain(from, 7)} … ${plain(to, 7)}: ${count}`}</title>
              </rect>
            )
          );
        })}
        <path class="outline" d={`M${curve.join("L")}`} />
        <path class="axis" d={`M0,${floor}H${width}`} />
        {bounds.map((limit) => (
          <path key={limit} class="limit" d={`M${x(limit)},0V${floor + 4}`} />
        ))}
        <LabelsAcross labels={labels} y={height - 4} width={width} />
      </svg>
      <p class="legend">
        <span class="key increasing">{t("parts")}</span>
        <span class="key outline">{t("normal curve")}</span>
      </p>
    </div>
  );
}
