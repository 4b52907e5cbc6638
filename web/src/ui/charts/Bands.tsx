import { scaleLinear } from "d3-scale";
import { area, curveBasis } from "d3-shape";
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Histogram, Range } from "../../api/types";
import { plain } from "../../figures/format";
import { bins } from "./Distribution";
import { useWidth } from "./frame";
import { LabelsAcross } from "./labels";

export interface Band extends Range {
  label: string;
}

const [top, floor] = [24, 112];

/** Draws the distribution of a size, divided into the bands that shims, groups or an adjustment take of it. What lies in none is red. */
export function Bands({ title, shape, bands }: { title: string; shape: Histogram; bands: Band[] }): VNode {
  const [holder, width] = useWidth();
  const clip = useId();
  const ends = [shape.from, shape.to, ...bands.flatMap(({ min, max }) => [min, max])];
  const x = scaleLinear([Math.min(...ends), Math.max(...ends)], [12, width - 12]);
  const curve = bins(shape, true);
  const y = scaleLinear([0, Math.max(...curve.map(([, density]) => density))], [floor, top + 4]);
  const filled = area(
    ([value]) => x(value),
    floor,
    ([, density]) => y(density),
  ).curve(curveBasis)(curve);
  const boxes = bands.map(({ label, min, max }) => ({ label, left: x(min), wide: x(max) - x(min) }));
  const ticks = x.ticks(width / 85).map((tick) => ({ at: x(tick), text: plain(tick, 12) }));
  return (
    <div class="chart" ref={holder}>
      <svg width={width} height={floor + 22} role="img" aria-label={title}>
        <clipPath id={clip}>
          {boxes.map(({ label, left, wide }) => (
            <rect key={label} x={left} width={wide} height={floor} />
          ))}
        </clipPath>
        {boxes.map(({ label, left, wide }, i) => (
          <rect key={label} class={i % 2 ? "stretch odd" : "stretch"} x={left} y="2" width={wide} height={floor - 2} />
        ))}
        <path class="density rejected" d={filled ?? ""} />
        <path class="density" d={filled ?? ""} clip-path={`url(#${clip})`} />
        <path class="axis" d={boxes.map(({ left, wide }) => `M${left},2V${floor}M${left + wide},2V${floor}`).join("")} />
        <g class="bands">
          <LabelsAcross labels={boxes.map(({ label, left, wide }) => ({ at: left + wide / 2, text: label }))} y={16} width={width} />
        </g>
        <path class="axis" d={`M0,${floor}H${width}`} />
        <path class="axis" d={ticks.map(({ at }) => `M${at},${floor}v4`).join("")} />
        <LabelsAcross labels={ticks} y={floor + 17} width={width} />
      </svg>
      <p class="legend">{title}</p>
    </div>
  );
}
