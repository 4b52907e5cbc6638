// These functions keep the labels of the tolerance chart clear of each other.

const ruler = document.createElement("canvas").getContext("2d");

/** Returns the width in pixels that a text of a chart takes at most. Its digits are tabular, so each is as wide as a zero. */
export function textWidth(label: string): number {
  if (!ruler) return 7 * label.length;
  if (!ruler.font.includes("11px")) ruler.font = `600 11px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(ruler.measureText(label.replace(/\d/g, "0")).width);
}

/** Shortens a text to a width, with an ellipsis. */
export function clipped(label: string, width: number): string {
  if (textWidth(label) <= width) return label;
  const letters = [...label].slice(0, width / 3); // No letter is narrower than 3 px.
  while (letters.length > 1 && textWidth(`${letters.join("")}…`) > width) letters.pop();
  return `${letters.join("").trimEnd()}…`;
}

/** Returns the place nearest to a wanted one at which a centred label stays between two edges. */
export function keptWithin(wanted: number, label: string, from: number, to: number): number {
  const half = textWidth(label) / 2;
  return Math.max(Math.min(wanted, to - half), from + half);
}

/** Gives each centred label the lowest line, from 0 on, in which it touches no other. */
export function linesOf(labels: { x: number; label: string }[]): number[] {
  const gap = 8;
  const ends: number[] = [];
  const lines = labels.map(() => 0);
  const spans = labels.map(({ x, label }, index) => ({ index, start: x - textWidth(label) / 2, end: x + textWidth(label) / 2 }));
  for (const { index, start, end } of spans.sort((a, b) => a.start - b.start)) {
    const free = ends.findIndex((taken) => taken + gap <= start);
    const line = free < 0 ? ends.length : free;
    ends[line] = end;
    lines[index] = line;
  }
  return lines;
}
