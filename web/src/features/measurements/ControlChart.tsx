import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import type { SolverControlChart as Chart, SolverControlPoint as ControlPoint } from "../../api/types";
import { fixed } from "../../figures/format";
import { placesFor } from "../../figures/rounding";
import { t } from "../../language/language";
import { useWidth } from "../../ui/charts/frame";
import { LabelsDown, marginFor } from "../../ui/charts/labels";
import { textWidth } from "../../ui/measure";

const height = 150;
const floor = height - 20;

/** Draws a point. A signal has a shape of its own, so that colour is not its only sign. */
function Mark({ point, x, y, places }: { point: ControlPoint; x: number; y: number; places: number }): VNode {
  const title = <title>{`${[point.batch, point.label].filter(Boolean).join(", ")}: ${fixed(point.mean, places)}`}</title>;
  if (point.beyond)
    return (
      <path class="signal beyond" d={`M${x},${y - 4.5}l4.5,4.5l-4.5,4.5l-4.5,-4.5z`}>
        {title}
      </path>
    );
  if (point.in_run)
    return (
      <path class="signal run" d={`M${x - 2.5},${y - 2.5}h5v5h-5z`}>
        {title}
      </path>
    );
  return (
    <circle class="point" cx={x} cy={y} r="2">
      {title}
    </circle>
  );
}

/** Draws the parts or the subgroup means in the order in which they were made, between their control limits. */
export function ControlChart({ chart: { centre, points } }: { chart: Chart }): VNode {
  const [holder, width] = useWidth();
  const reach = Math.min(...points.map((point) => point.reach));
  const shown = points.flatMap((point) => [point.mean, centre - point.reach, centre + point.reach]);
  const y = scaleLinear([Math.min(...shown), Math.max(...shown)], [floor - 6, 8]);
  const places = placesFor(2 * reach);
  const first = points[0]?.reach ?? reach;
  const labels = [centre, centre - first, centre + first].map((level) => ({ at: y(level), text: fixed(level, places) }));
  const left = marginFor(labels);
  const x = scaleLinear([-0.5, points.length - 0.5], [left, width]);
  const limit = (side: number): string =>
    points.map((point, i) => `${i ? "L" : "M"}${x(i - 0.5)},${y(centre + side * point.reach)}H${x(i + 0.5)}`).join("");
  const starts = points.flatMap((point, i) => (point.batch === points[i - 1]?.batch ? [] : [i]));
  return (
    <div class="chart" ref={holder}>
      <svg width={width} height={height} role="img" aria-label={t("Control chart")}>
        <path class="axis" d={`M${left},${y(centre)}H${width}`} />
        <path class="outline" d={limit(1) + limit(-1)} />
        <LabelsDown labels={labels} left={left} floor={floor} />
        {starts.map((start, k) => {
          const room = x((starts[k + 1] ?? points.length) - 0.5) - x(start - 0.5);
          const batch = points[start]?.batch ?? "";
          return (
            <g key={start}>
              <path class="extension" d={`M${x(start - 0.5)},0V${height}`} />
              <text x={x(start - 0.5) + 4} y={height - 4}>
                {room > textWidth(batch) + 8 ? batch : ""}
              </text>
            </g>
          );
        })}
        <path class="trace" d={points.map((point, i) => `${starts.includes(i) ? "M" : "L"}${x(i)},${y(point.mean)}`).join("")} />
        {points.map((point, i) => (
          <Mark key={x(i)} point={point} x={x(i)} y={y(point.mean)} places={places} />
        ))}
      </svg>
      <p class="legend">
        <span class="key increasing">{points.some(({ count }) => count > 1) ? t("means, in order") : t("parts, in order")}</span>
        <span class="key outline">{t("control limits")}</span>
        {points.some(({ beyond }) => beyond) && <span class="signal beyond">◆ {t("beyond them")}</span>}
        {points.some(({ in_run, beyond }) => in_run && !beyond) && <span class="signal run">■ {t("nine on one side")}</span>}
      </p>
    </div>
  );
}
