import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import type { SolverWearFit } from "../../api/types";
import { grouped, plain, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { useWidth } from "./frame";
import { LabelsAcross, LabelsDown, marginFor } from "./labels";

const [height, floor, steps] = [190, 168, 16];

/** Draws the change of each stripped part against its hours, with the fitted rate and where the fit expects the parts. */
export function WornParts({ fit }: { fit: SolverWearFit }): VNode {
  const { parts = [], rate, sigma, unit } = fit;
  const [holder, width] = useWidth();
  const last = 1.1 * Math.max(...parts.map((part) => part.hours));
  const newSigma = Math.max(0, ...(fit.new ?? []).map((size) => size.sigma));
  const band = Array.from({ length: steps + 1 }, (_, i) => {
    const hours = (last * i) / steps;
    const [middle, half] = [(rate.value * hours) / 1000, 3 * Math.hypot((sigma.value * hours) / 1000, newSigma)];
    return { hours, min: middle - half, max: middle + half };
  });
  const changes = [...parts.map((part) => part.change), ...band.flatMap(({ min, max }) => [min, max])];
  const y = scaleLinear([Math.min(...changes), Math.max(...changes)], [floor - 6, 10]);
  const labels = y.ticks(4).map((tick) => ({ at: y(tick), text: plain(tick) }));
  const left = marginFor(labels);
  const x = scaleLinear([0, last], [left, width - 22]);
  const outline = [...band.map(({ hours, max }) => [x(hours), y(max)]), ...band.toReversed().map(({ hours, min }) => [x(hours), y(min)])];
  return (
    <div class="chart chance" ref={holder}>
      <svg width={width} height={height} role="img" aria-label={t("The change of each part against its hours")}>
        <path class="expected" d={`M${outline.join("L")}z`} />
        {labels.map(({ at }) => (
          <path key={at} class="rule" d={`M${left},${at}H${x(last)}`} />
        ))}
        <LabelsDown labels={labels} left={left} floor={floor} />
        <path class="curve" d={`M${x(0)},${y(0)}L${x(last)},${y((rate.value * last) / 1000)}`} />
        {parts.map((part, i) => (
          <circle key={i} class="read" cx={x(part.hours)} cy={y(part.change)} r={2.5} />
        ))}
        <path class="axis" d={`M${left},${floor}H${x(last)}`} />
        <LabelsAcross labels={x.ticks(4).map((tick) => ({ at: x(tick), text: grouped(tick) }))} y={floor + 16} width={width} />
      </svg>
      <p class="legend">
        <span>● {t("change of a part, {0}, by the hours", withUnit("", unit).trim())}</span>
        <span class="key curve">{t("mean rate")}</span>
        <span>{fit.new ? t("shaded: ±3σ of the rate and the new size together") : t("shaded: ±3σ of the rate")}</span>
      </p>
    </div>
  );
}
