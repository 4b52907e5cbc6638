import type { ComponentChildren, VNode } from "preact";

/** Shows a plain text with some ranges of its code points marked. */
export function Marked({ text, ranges = [] }: { text: string; ranges?: [number, number][] }): VNode {
  const points = [...text];
  const pieces: ComponentChildren[] = [];
  let shown = 0;
  for (const [start, end] of ranges) {
    pieces.push(points.slice(shown, start).join(""), <mark>{points.slice(start, end).join("")}</mark>);
    shown = end;
  }
  return (
    <>
      {pieces}
      {points.slice(shown).join("")}
    </>
  );
}
