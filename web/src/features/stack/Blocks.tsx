import type { VNode } from "preact";
import type { StackBlock, StackLine, StackPiece } from "../../api/types";
import { t } from "../../language/language";
import type { PlacedName, Scales } from "./arrange";

function linePath({ from, to }: StackLine, { x, y }: Scales): string {
  return `M${x(from.x)},${y(from.y)}L${x(to.x)},${y(to.y)}`;
}

/** Defines the four hatchings, under ids that begin with a prefix. */
export function Hatches({ prefix }: { prefix: string }): VNode {
  return (
    <defs>
      {[8, 8, 4.5, 4.5].map((pitch, i) => (
        <pattern
          key={i}
          id={prefix + i}
          width={pitch}
          height={pitch}
          patternUnits="userSpaceOnUse"
          patternTransform={`rotate(${i % 2 ? -45 : 45})`}
        >
          <path class="hatching" d={`M1,0V${pitch}`} />
        </pattern>
      ))}
    </defs>
  );
}

export function Block({ block, scales, hatches }: { block: StackBlock; scales: Scales; hatches: string }): VNode {
  const { x, y } = scales;
  const metal = block.boxes.map(({ left, right, top, bottom }) => `M${x(left)},${y(top)}H${x(right)}V${y(bottom)}H${x(left)}z`).join("");
  return (
    <>
      <title>{block.name === block.part ? block.part : `${block.name} (${block.part})`}</title>
      <path class="metal" d={metal} />
      <path d={metal} fill={`url(#${hatches}${block.hatch})`} />
      <path class="contour" d={block.edges.map((edge) => linePath(edge, scales)).join("")} />
      {block.balls?.map(({ left, right, top, bottom }) => (
        <circle
          key={top}
          class="ball"
          cx={x((left + right) / 2)}
          cy={y((top + bottom) / 2)}
          r={0.3 * Math.min(x(right) - x(left), y(bottom) - y(top))}
        />
      ))}
    </>
  );
}

/** Draws the centre line of a piece, the axes of its holes and pins, and the joints that are not faces against each other. */
export function Guides({ piece, scales }: { piece: StackPiece; scales: Scales }): VNode {
  const { x, y } = scales;
  return (
    <g class="guides">
      {piece.round && <path class="centre" d={`M${x(piece.bounds.left) - 14},${y(0)}H${x(piece.bounds.right) + 14}`} />}
      {piece.surfaces.map(
        ({ id, at, air }) => air === 0 && <path key={id} class="centre" d={`M${x(at.x)},${y(at.y - 0.6)}V${y(at.y + 0.6)}`} />,
      )}
      {piece.ties.map(({ joint, pin, line }) => (
        <path key={joint} class={pin ? "tie pin" : "tie"} d={linePath(line, scales)}>
          <title>{`${t("joint")} ${joint}`}</title>
        </path>
      ))}
    </g>
  );
}

export function Name({ text, span: [left, right], y, leader }: PlacedName): VNode {
  const middle = (left + right) / 2;
  return (
    <>
      {leader ? (
        <>
          <path class="leader" d={`M${middle},${y + 9}L${leader.x},${leader.y}`} />
          <circle class="leader" cx={leader.x} cy={leader.y} r="1.5" />
        </>
      ) : (
        <rect class="label-ground" x={left} y={y - 8} width={right - left} height="16" rx="3" />
      )}
      <text x={middle} y={y + 4} text-anchor="middle">
        {text}
      </text>
    </>
  );
}
