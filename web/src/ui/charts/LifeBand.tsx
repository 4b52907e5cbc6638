import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import type { Result } from "../../api/types";
import { exact, grouped, moment, plain } from "../../figures/format";
import { t } from "../../language/language";
import { useWidth } from "./frame";
import { LabelsAcross, LabelsDown, marginFor } from "./labels";

const [height, floor] = [170, 148];

/** Draws a worn requirement's range over the service life, against its limits. */
export function LifeBand({ worn }: { worn: Result }): VNode {
  const { band = [], limits, life_hours: fails, method, peak } = worn;
  const [holder, width] = useWidth();
  const life = band.at(-1)?.hours ?? 1;
  const bounds = [limits?.min, limits?.max].filter((limit) => limit !== undefined);
  const values = [...bounds, ...band.flatMap(({ min, max }) => [min, max])];
  const y = scaleLinear([Math.min(...values), Math.max(...values)], [floor - 10, 14]);
  const labels = [
    ...bounds.map((limit) => ({ at: y(limit), text: exact(limit), limit: true })),
    ...(band.length > 0 ? y.ticks(3) : []).map((tick) => ({ at: y(tick), text: plain(tick, 12) })),
  ];
  const left = marginFor(labels);
  const x = scaleLinear([0, life], [left, width - 22]);
  const outline = [...band.map(({ hours, max }) => [x(hours), y(max)]), ...band.toReversed().map(({ hours, min }) => [x(hours), y(min)])];
  return (
    <div class="chart" ref={holder}>
      <svg width={width} height={height} role="img" aria-label={t("The range over the service life")}>
        {band.length > 0 && <path class="density" d={`M${outline.join("L")}z`} />}
        {bounds.map((limit) => (
          <path key={limit} class="limit" d={`M${left},${y(limit)}H${x(life)}`} />
        ))}
        <LabelsDown labels={labels} left={left} floor={floor} />
        {fails !== undefined && fails <= life && <path class="spike rejected" d={`M${x(fails)},0V${floor}`} />}
        {peak && <path class="peak" d={`M${x(peak.hours)},9V${floor}M${x(peak.hours) - 5},1h10l-5,8z`} />}
        <path class="axis" d={`M${left},${floor}H${x(life)}`} />
        <LabelsAcross
          labels={x.ticks(width < 360 ? 2 : 4).map((tick) => ({ at: x(tick), text: grouped(tick) }))}
          y={floor + 16}
          width={width}
        />
      </svg>
      <p class="legend">
        <span class="key density">{t("{0}, by the hours", method === "statistical" ? t("RSS range") : t("worst case"))}</span>
        {fails !== undefined && fails <= life && <span class="key density rejected">{t("first fails")}</span>}
        {peak && <span>▼ {moment(worn)}</span>}
      </p>
    </div>
  );
}
