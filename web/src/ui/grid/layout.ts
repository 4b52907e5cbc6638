// These functions place the rows and the columns of a grid. Only the rows in view are drawn.

import type { Column } from "./column";

/** This must match grid.css. */
export const rowHeight = 30;
/** So many rows are drawn above and below the view, so that scrolling shows no gap. */
const spareRows = 10;
/** This is the width of the last column, whose buttons remove rows. */
const actionsWidth = 30;

/** Returns the rows to draw at a scroll position, and the index of the first of them. */
export function rowsInView(rows: string[], scrollTop: number): { first: number; shown: string[] } {
  const first = Math.max(Math.floor(scrollTop / rowHeight) - spareRows, 0);
  return { first, shown: rows.slice(first, first + Math.ceil(innerHeight / rowHeight) + 2 * spareRows) };
}

/** Scrolls as little as it must to show a row below the headings. */
export function scrollToRow(view: HTMLElement, row: number): void {
  const least = (row + 2) * rowHeight - view.clientHeight;
  view.scrollTop = Math.min(Math.max(view.scrollTop, least), row * rowHeight);
}

/** Returns the style of a table whose columns have at least some widths, in pixels. */
export function tableStyle(columns: Column[], widths: number[], hasActions: boolean): Record<string, string> {
  const tracks = columns.map(({ grow }, k) => `minmax(${widths[k]}px, ${grow ? `${grow}fr` : `${widths[k]}px`})`);
  if (hasActions) tracks.push(`${actionsWidth}px`);
  const minWidth = widths.reduce((sum, width) => sum + width, hasActions ? actionsWidth : 0);
  return { "--columns": tracks.join(" "), minWidth: `${minWidth}px` };
}
