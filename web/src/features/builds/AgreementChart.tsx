import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import type { BenchBuildReading, BenchRequirementAgreement } from "../../api/types";
import { plain } from "../../figures/format";
import { t } from "../../language/language";
import { useWidth } from "../../ui/charts/frame";
import { LabelsAcross, LabelsDown, marginFor } from "../../ui/charts/labels";

const height = 190;
const floor = height - 22;

/** Draws each unit's measured value on its predicted worst case. As differences, both are taken from the predicted mean. */
export function AgreementChart({ of, differences }: { of: BenchRequirementAgreement; differences: boolean }): VNode {
  const [holder, width] = useWidth();
  const origin = ({ mean }: BenchBuildReading): number => (differences ? (mean ?? 0) : 0);
  const readings = of.readings.filter(({ mean }) => !differences || mean !== undefined);
  const lines = differences ? [0] : [of.limits?.min, of.limits?.max].filter((limit) => limit !== undefined);
  const values = readings.flatMap((r) => [r.value, r.worst_case?.min ?? r.value, r.worst_case?.max ?? r.value].map((v) => v - origin(r)));
  const y = scaleLinear([Math.min(...values, ...lines), Math.max(...values, ...lines)], [floor - 8, 10]);
  const labels = [
    ...lines.map((line) => ({ at: y(line), text: plain(line), limit: true })),
    ...y.ticks(5).map((tick) => ({ at: y(tick), text: plain(tick) })),
  ];
  const left = marginFor(labels);
  const x = scaleLinear([-0.5, readings.length - 0.5], [left, width]);
  const half = Math.min(Math.max(((width - left) / readings.length) * 0.3, 0.5), 7);
  return (
    <div class="chart agreement" ref={holder}>
      <h3>{differences ? t("Measured less predicted") : t("Measured, on the predicted range")}</h3>
      <svg
        width={width}
        height={height}
        role="img"
        aria-label={differences ? t("Measured less predicted") : t("Measured, on the predicted range")}
      >
        <path class="axis" d={`M${left},${floor}H${width}`} />
        {lines.map((line) => (
          <path key={line} class={differences ? "outline" : "limit"} d={`M${left},${y(line)}H${width}`} />
        ))}
        <LabelsDown labels={labels} left={left} floor={floor} />
        <LabelsAcross labels={readings.map((r, i) => ({ at: x(i), text: r.name ?? r.build }))} y={height - 6} width={width} />
        {readings.map((r, i) => {
          const [top, bottom] = [y((r.worst_case?.max ?? r.value) - origin(r)), y((r.worst_case?.min ?? r.value) - origin(r))];
          const at = y(r.value - origin(r));
          return (
            <g key={r.build}>
              <title>{`${r.name ?? r.build}: ${plain(r.value)}`}</title>
              <rect class="foreseen" x={x(i) - half} width={2 * half} y={top} height={Math.max(bottom - top, 1)} rx="2" />
              {r.unexpected ? (
                <path class="unexpected" d={`M${x(i) - 4},${at - 4}l8,8m0,-8l-8,8`} />
              ) : (
                <circle class="point" cx={x(i)} cy={at} r={Math.min(half + 1, 3.5)} />
              )}
            </g>
          );
        })}
      </svg>
    </div>
  );
}
