import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import type { Measured } from "../../api/types";
import { plain } from "../../figures/format";
import { t } from "../../language/language";
import { useWidth } from "./frame";
import { LabelsDown, marginFor } from "./labels";

const height = 130;

/** Draws each batch's mean, with three deviations on either side, between the limits. */
export function Batches({ measured: { batches, limits } }: { measured: Measured }): VNode {
  const [holder, width] = useWidth();
  const bounds = limits ? [limits.min, limits.max] : [];
  const values = [...bounds, ...batches.flatMap(({ mean, deviation }) => [mean - 3 * deviation, mean + 3 * deviation])];
  const y = scaleLinear([Math.min(...values), Math.max(...values)], [height - 10, 10]);
  const labels = bounds.map((limit) => ({ at: y(limit), text: plain(limit), limit: true }));
  const left = marginFor(labels);
  const x = scaleLinear([-0.5, batches.length - 0.5], [left, width]);
  return (
    <div class="chart" ref={holder}>
      <svg width={width} height={height} role="img" aria-label={t("The batches against the limits")}>
        {bounds.map((limit) => (
          <path key={limit} class="limit" d={`M${left},${y(limit)}H${width}`} />
        ))}
        <LabelsDown labels={labels} left={left} floor={height - 3} />
        <path class="outline" d={`M${batches.map(({ mean }, i) => `${x(i)},${y(mean)}`).join("L")}`} />
        {batches.map(({ id, mean, deviation }, i) => (
          <g key={id} class="increasing">
            <title>{id}</title>
            <path d={`M${x(i)},${y(mean - 3 * deviation)}V${y(mean + 3 * deviation)}`} />
            <circle cx={x(i)} cy={y(mean)} r="3" />
          </g>
        ))}
      </svg>
      <p class="legend">
        <span class="key increasing">{t("mean ± 3 deviations, batch by batch")}</span>
      </p>
    </div>
  );
}
