// These components write the labels of an axis so that none covers another or leaves the chart.

import type { VNode } from "preact";
import { strongWidth, textWidth } from "../measure";

export interface AxisLabel {
  /** This is its place along the axis, in pixels. */
  at: number;
  text: string;
  /** A limit is always written: it moves aside where a tick would be left out. A chart has two at the most. */
  limit?: boolean;
}

/** This is the height of a line of a chart's text. */
export const lineHeight = 15;
/** Labels in a row keep this far apart, and this far from the plot beside them. */
const gap = 6;

function widthOf({ text, limit }: AxisLabel): number {
  return limit ? strongWidth(text) : textWidth(text);
}

/** Returns the labels that have room between 0 and an end, at the places where they have it. Limits and earlier ticks come first. */
function placed(labels: AxisLabel[], end: number, sizeOf: (label: AxisLabel) => number): AxisLabel[] {
  const within = (label: AxisLabel, from: number, to: number): AxisLabel => ({
    ...label,
    at: Math.min(Math.max(label.at, from + sizeOf(label) / 2), to - sizeOf(label) / 2),
  });
  const [first, second] = labels.filter(({ limit }) => limit).sort((a, b) => a.at - b.at);
  const kept: AxisLabel[] = [];
  if (first && second && first.text !== second.text) {
    const middle = (first.at + second.at + (sizeOf(first) - sizeOf(second)) / 2) / 2;
    const divide = Math.min(Math.max(middle, sizeOf(first)), end - sizeOf(second));
    kept.push(within(first, 0, divide), within(second, divide, end));
  } else if (first) kept.push(within(first, 0, end));
  for (const tick of labels.filter(({ limit }) => !limit)) {
    const label = within(tick, 0, end);
    const isClear = kept.every((other) => Math.abs(other.at - label.at) >= (sizeOf(other) + sizeOf(label)) / 2);
    if (isClear && Math.abs(label.at - tick.at) <= gap + 1) kept.push(label);
  }
  return kept;
}

/** Returns the margin that some labels need to the left of a plot. */
export function marginFor(labels: AxisLabel[]): number {
  return Math.max(0, ...labels.map(widthOf)) + gap + 2;
}

/** Writes the labels of a horizontal axis on the baseline y. */
export function LabelsAcross({ labels, y, width }: { labels: AxisLabel[]; y: number; width: number }): VNode {
  return (
    <>
      {placed(labels, width, (label) => widthOf(label) + gap).map(({ at, text, limit }) => (
        <text key={at} x={at} y={y} text-anchor="middle" class={limit ? "strong" : undefined}>
          {text}
        </text>
      ))}
    </>
  );
}

/** Writes the labels of a vertical axis in the margin left of a plot, down to its floor. */
export function LabelsDown({ labels, left, floor }: { labels: AxisLabel[]; left: number; floor: number }): VNode {
  return (
    <>
      {placed(labels, floor + 3, () => lineHeight).map(({ at, text, limit }) => (
        <text key={at} x={left - gap} y={at + 4} text-anchor="end" class={limit ? "strong" : undefined}>
          {text}
        </text>
      ))}
    </>
  );
}
