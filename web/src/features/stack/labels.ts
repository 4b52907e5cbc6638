// Places labels so that none overlaps another. All lengths here are in pixels.

/** A stretch of a row. */
export type Span = [left: number, right: number];

/** The least room between two labels. */
const apart = 10;

/** Returns where a label lies that is as near to a middle as the picture's width allows. */
export function around(middle: number, width: number, room: number): Span {
  const left = Math.max(Math.min(middle - width / 2, room - width - 2), 2);
  return [left, left + width];
}

/** The room between a label and a line that passes it. */
const clearance = 5;
/** A label that stands beside its arrow is at most this far from it. */
const beside = 24;

/**
 * Moves a label to the nearest place over or beside its arrow that none of some upright lines crosses. If there is no such place,
 * the label stays.
 */
export function clearOfLines(label: Span, arrow: Span, lines: number[], room: number): Span {
  const width = label[1] - label[0];
  const edges = [0, ...lines.filter((x) => x > 0 && x < room).sort((a, b) => a - b), room];
  const lefts = edges.slice(1).flatMap((right, i) => {
    const [least, most] = [(edges[i] ?? 0) + clearance, right - clearance - width];
    const left = Math.min(Math.max(label[0], least), most);
    return least <= most && left <= arrow[1] + beside && left + width >= arrow[0] - beside ? [left] : [];
  });
  const [nearest = label[0]] = lefts.sort((a, b) => Math.abs(a - label[0]) - Math.abs(b - label[0]));
  return [nearest, nearest + width];
}

export interface Arrow {
  span: Span;
  label?: Span;
}

/** Puts each arrow into the first row in which it and its label are clear of the others. Arrows may meet end to end. */
export function intoRows(arrows: Arrow[]): number[] {
  const rows: Span[][] = [];
  return arrows.map(({ span, label }) => {
    const [left, right] = label ? [Math.min(span[0], label[0] - apart / 2), Math.max(span[1], label[1] + apart / 2)] : span;
    const free = rows.findIndex((row) => row.every(([from, to]) => to <= left + 0.01 || from >= right - 0.01));
    const row = free < 0 ? rows.push([]) - 1 : free;
    rows[row]?.push([left, right]);
    return row;
  });
}

export interface Wish {
  middle: number;
  width: number;
}

/**
 * Lines labels up in one row, in the order of their middles, and returns the left end of each. The first ones have the first
 * claim on the room, and one that finds none within reach of its middle is left out.
 */
export function inOneRow<T extends Wish>(wishes: T[], room: number, reach: number): Map<T, number> {
  let placed = new Map<T, number>();
  for (const wish of wishes) {
    const tried = pushApart([...placed.keys(), wish], room);
    if ([...tried].every(([{ middle, width }, left]) => left >= 0 && Math.abs(left + width / 2 - middle) <= reach)) placed = tried;
  }
  return placed;
}

/** Returns the mean of two arrangements: that with all labels pushed to the right, and that with all pushed to the left. */
function pushApart<T extends Wish>(wishes: T[], room: number): Map<T, number> {
  const sorted = wishes.toSorted((a, b) => a.middle - b.middle);
  const rightwards = (lefts: number[]): number[] => {
    let edge = 0;
    return sorted.map(({ width }, i) => {
      const left = Math.max(lefts[i] ?? 0, edge);
      edge = left + width + apart;
      return left;
    });
  };
  const leftwards = (lefts: number[]): number[] => {
    let edge = room;
    const pushed = sorted.toReversed().map(({ width }, i) => {
      const left = Math.min(lefts.at(-1 - i) ?? 0, edge - width);
      edge = left - apart;
      return left;
    });
    return pushed.reverse();
  };
  const wished = sorted.map(({ middle, width }) => middle - width / 2);
  const [right, left] = [rightwards(wished), leftwards(wished)];
  const lefts = leftwards(rightwards(right.map((x, i) => (x + (left[i] ?? x)) / 2)));
  return new Map(sorted.map((wish, i) => [wish, lefts[i] ?? 0]));
}
