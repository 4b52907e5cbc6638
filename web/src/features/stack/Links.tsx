import type { VNode } from "preact";
import type { StackLink } from "../../api/types";
import { type PlacedLink, type Scales, shortArrow } from "./arrange";

/** Returns the path of an arrow's head with its tip at x. The way is 1 if it points right, and -1 if it points left. */
function head(x: number, y: number, way: number): string {
  return `M${x},${y}l${-9 * way},-3.5v7z`;
}

/** Draws the thin lines from a link's two surfaces down to its arrow. */
export function Extensions({ placed: { link, y: row }, scales: { x, y } }: { placed: PlacedLink; scales: Scales }): VNode {
  const d = [link.line.from, link.line.to].map((end) => `M${x(end.x)},${y(end.y)}V${row + 5}`).join("");
  return <path class={`witness to-${link.kind}`} d={d} />;
}

/** Draws a link. The closing one has two heads, and they stand outside if it is too short for them. A label beside the arrow stands on a shelf. */
export function Arrow({ placed: { link, y, label, name, size }, scales: { x } }: { placed: PlacedLink; scales: Scales }): VNode {
  const [from, to] = [x(link.line.from.x), x(link.line.to.x)];
  const way = Math.sign(to - from) || (link.kind === "decreasing" ? -1 : 1);
  const short = Math.abs(to - from) < shortArrow;
  const twoHeads = link.kind === "closing" || link.kind === "play";
  const tail = short && (label || twoHeads) ? 14 * way : 0;
  let heads = short && !label ? "" : head(to, y, way);
  if (twoHeads) heads = short ? head(from, y, way) + head(to, y, -way) : head(from, y, -way) + head(to, y, way);
  return (
    <>
      <title>{`${link.name} ${size}`}</title>
      <path class="reach" d={`M${from - tail},${y}H${to + tail}`} />
      <path class="shaft" d={`M${from - tail},${y}H${twoHeads ? to + tail : to}`} />
      <path class="head" d={heads} />
      {label && (
        <>
          {label[0] >= Math.max(from, to) && <path class="shelf" d={`M${Math.max(from, to)},${y}H${label[1]}`} />}
          {label[1] <= Math.min(from, to) && <path class="shelf" d={`M${Math.min(from, to)},${y}H${label[0]}`} />}
          <rect class="label-ground" x={label[0]} y={y - 21} width={label[1] - label[0]} height="16" rx="3" />
          <text x={(label[0] + label[1]) / 2} y={y - 8} text-anchor="middle">
            <tspan class="strong">{name}</tspan> {size}
          </text>
        </>
      )}
    </>
  );
}

/** Rings a closing link on the section, if it is too small to be seen there. */
export function GapMark({ link: { line }, scales: { x, y } }: { link: StackLink; scales: Scales }): VNode | null {
  if (Math.abs(x(line.to.x) - x(line.from.x)) >= shortArrow) return null;
  return <circle class="gap-mark" cx={x((line.from.x + line.to.x) / 2)} cy={y((line.from.y + line.to.y) / 2)} r="13" />;
}
