// Fits the server's section into a window: it chooses the two scales, and finds a place for each label.

import type { StackBlock, StackBox, StackChain, StackLink, StackPiece, StackPoint } from "../../api/types";
import type { Room } from "../../ui/charts/Zoom";
import { around, clearOfLines, inOneRow, intoRows, type Span } from "./labels";

const margin = 28;
const namesHeight = 40;
const rowPitch = 26;
const leastSection = 110;
/** The most pixels for a part's thickness. */
const mostThickness = 60;
/** An arrow that is shorter than this has its heads outside. */
export const shortArrow = 18;

export interface Scales {
  x: (place: number) => number;
  y: (height: number) => number;
}

export interface Caption {
  name: string;
  size: string;
}

export interface PlacedLink extends Caption {
  link: StackLink;
  y: number;
  /** It is missing if there is no room for the label. */
  label?: Span;
}

export interface PlacedName {
  block: StackBlock;
  text: string;
  span: Span;
  y: number;
  /** The point of the block to which a leader runs, if the name is not within it. */
  leader?: StackPoint;
}

export interface Arrangement extends Scales {
  links: PlacedLink[];
  names: PlacedName[];
  /** Says that some labels found no room. */
  crowded: boolean;
}

let ruler: CanvasRenderingContext2D | null | undefined;

function widthOf(text: string, weight = 400): number {
  ruler ??= document.createElement("canvas").getContext("2d");
  if (!ruler) return text.length * 8;
  ruler.font = `${weight} 12px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text.replace(/\d/g, "0")).width + 6; // The page sets all digits as wide as a zero.
}

/** Cuts a name that would take more than a given width. Its tooltip has it whole. */
function within(name: string, width: number): string {
  const whole = widthOf(name, 600);
  const letters = [...name];
  return whole <= width ? name : `${letters.slice(0, Math.floor((letters.length * width) / whole) - 1).join("")}…`;
}

/**
 * Gives each link its row, with the closing link last. The labels keep clear of the extension lines. If that takes too many rows, they
 * stand over the middles of their arrows; and if it still does, only labels that fit their arrows stay.
 */
function inRows(chain: StackChain, captionOf: (link: StackLink) => Caption, x: Scales["x"], room: Room): PlacedLink[] {
  const measured = (link: StackLink): PlacedLink & { span: Span; label: Span } => {
    const { name: whole, size } = captionOf(link);
    const name = within(whole, room.width / 2);
    const [from, to] = [x(link.line.from.x), x(link.line.to.x)];
    const heads = Math.abs(to - from) < shortArrow ? 12 : 0;
    const span: Span = [Math.min(from, to) - heads, Math.max(from, to) + heads];
    return { link, name, size, y: 0, span, label: around((from + to) / 2, widthOf(name, 600) + widthOf(size), room.width) };
  };
  const mostRows = Math.max(Math.floor((room.height - namesHeight - leastSection) / rowPitch) - 2, 1);
  const cleared = (link: StackLink, passing: StackLink[]): PlacedLink & { span: Span } => {
    const lines = passing.flatMap(({ line }) => [x(line.from.x), x(line.to.x)]);
    const arrow = measured(link);
    return { ...arrow, label: clearOfLines(arrow.label, arrow.span, lines, room.width) };
  };
  let arrows = chain.links.map((link) => cleared(link, [...chain.links, chain.closing]));
  let rows = intoRows(arrows);
  if (Math.max(...rows) >= mostRows) {
    arrows = chain.links.map(measured);
    rows = intoRows(arrows);
  }
  if (Math.max(...rows) >= mostRows) {
    arrows = chain.links.map(measured).map(({ label, ...arrow }) => {
      const ends = [x(arrow.link.line.from.x), x(arrow.link.line.to.x)];
      const span: Span = [Math.min(...ends), Math.max(...ends)];
      return { ...arrow, span, label: label[1] - label[0] + 10 <= span[1] - span[0] ? label : undefined };
    });
    rows = intoRows(arrows);
  }
  // A chain that doubles back more often than there are rows has them closer, with no labels.
  const count = Math.max(...rows, -1) + 1;
  const pitch = rowPitch * Math.min(mostRows / count, 1);
  const links = arrows.map((arrow, i) => ({ ...arrow, y: (rows[i] ?? 0) * pitch, label: count > mostRows ? undefined : arrow.label }));
  return [...links, { ...cleared(chain.closing, [chain.closing]), y: Math.min(count, mostRows) * rowPitch }];
}

/** Writes each name within its block if it fits there, and otherwise above the section. The parts of the chain go first. */
function placeNames(blocks: StackBlock[], first: string[], { x, y }: Scales, top: number, width: number): PlacedName[] {
  const names: PlacedName[] = [];
  const wishes = [];
  for (const block of blocks.toSorted((a, b) => Number(first.includes(b.part)) - Number(first.includes(a.part)))) {
    const text = within(block.name, Math.min(260, width / 2));
    const needed = widthOf(text);
    const shown = block.boxes.map((box) => ({ ...box, left: Math.max(x(box.left), 0), right: Math.min(x(box.right), width) }));
    const box = shown.reduce((best, next) => (next.right - next.left > best.right - best.left + 0.5 ? next : best));
    if (box.right < box.left) continue;
    const middle = (box.left + box.right) / 2;
    const onAxis = box.top < 0 && box.bottom > 0; // There the name keeps clear of the centre line.
    const [high, low] = [y(box.top), y(onAxis ? 0 : box.bottom)];
    if (!block.balls && needed + 24 <= box.right - box.left && low - high >= 17) {
      names.push({ block, text, span: [middle - needed / 2, middle + needed / 2], y: (high + low) / 2 });
    } else {
      wishes.push({ block, text, middle, width: needed, leader: { x: middle, y: (high + low) / 2 } });
    }
  }
  const reach = wishes.length > 12 ? 16 : 200; // Many long leaders would hide the parts.
  for (const [{ block, text, width: needed, leader }, left] of inOneRow(wishes, width, reach)) {
    names.push({ block, text, span: [left, left + needed], y: top - 24, leader });
  }
  return names;
}

export function boundsOf(pieces: StackPiece[]): StackBox {
  const all = (side: keyof StackBox): number[] => pieces.map(({ bounds }) => bounds[side]);
  return {
    left: Math.min(...all("left")),
    right: Math.max(...all("right")),
    top: Math.min(...all("top")),
    bottom: Math.max(...all("bottom")),
  };
}

export function arrange(
  blocks: StackBlock[],
  view: StackBox,
  chain: StackChain | undefined,
  captionOf: (link: StackLink) => Caption,
  room: Room,
): Arrangement {
  const x = (place: number): number => margin + ((place - view.left) / (view.right - view.left)) * (room.width - 2 * margin);
  const rows = chain ? inRows(chain, captionOf, x, room) : [];
  const below = chain ? (rows.at(-1)?.y ?? 0) + rowPitch + 24 : 20;
  const thickness = Math.min((room.height - namesHeight - below) / (view.bottom - view.top), mostThickness);
  const height = thickness * (view.bottom - view.top);
  const top = namesHeight + (room.height - namesHeight - below - height) / 2;
  const y = (level: number): number => top + (level - view.top) * thickness;
  const links = rows.map((row) => ({ ...row, y: top + height + rowPitch + 6 + row.y }));
  const names = placeNames(blocks, chain?.parts ?? [], { x, y }, top, room.width);
  return { x, y, links, names, crowded: names.length < blocks.length || links.some(({ label }) => !label) };
}
