import type { VNode } from "preact";
import type { Result } from "../../api/types";
import { plain, signed, withUnit } from "../../figures/format";
import { sensitivityOf } from "../../figures/sensitivity";
import { t, words } from "../../language/language";
import { own } from "../../state/model";
import { nameOf, nameOfLink, spellsName, withId } from "../../state/names";
import { useProject } from "../../state/project";
import { linesWithin, strongWidth, textWidth } from "../measure";
import { arrow, useWidth } from "./frame";
import { lineHeight } from "./labels";

interface Piece {
  id: string;
  length: number;
  /** Says whether it leads forwards. One of no length may still push either way. */
  forwards: boolean;
}

const most = 24;

function piecesOf(result: Result): { pieces: Piece[]; lengths: boolean } {
  const links = Object.entries(result.links ?? {}).sort(([, a], [, b]) => a.order - b.order);
  // Runouts have no nominal length, so their path is drawn by its tolerances, like any other nonlinear chain.
  if (result.chain && result.linear) {
    const steps = result.chain.filter(({ id, length }) => length !== 0 || links.some(([link]) => link === id));
    return { pieces: steps.map(({ id, length }) => ({ id, length, forwards: length >= 0 })), lengths: true };
  }
  const pieces = links
    .filter(([, link]) => sensitivityOf(link, result) && (result.linear || link.max > link.min))
    .map(([id, { kind, sensitivity = 0, nominal, min, max }]) => {
      const amount = kind === "temperature" ? nominal - 20 : nominal; // Sizes are given at 20 °C.
      const length = sensitivity * (result.linear ? amount : max - min);
      return { id, length, forwards: length === 0 ? sensitivity > 0 : length > 0 };
    });
  const rest = (result.nominal ?? 0) - pieces.reduce((sum, { length }) => sum + length, 0);
  if (result.linear && Math.abs(rest) > 1e-7) pieces.push({ id: t("constant"), length: rest, forwards: rest > 0 });
  return { pieces: pieces.sort((a, b) => Number(b.forwards) - Number(a.forwards)), lengths: Boolean(result.linear) };
}

function shortened(pieces: Piece[]): Piece[] {
  if (pieces.length <= most) return pieces;
  const length = pieces.slice(most - 1).reduce((sum, piece) => sum + piece.length, 0);
  return [...pieces.slice(0, most - 1), { id: t("{0} more", pieces.length - most + 1), length, forwards: length >= 0 }];
}

/** Spaces positions half by their values and half by their order, so that a small gap beside large sizes still shows. */
export function spread(positions: number[], from: number, to: number): (position: number) => number {
  const key = (position: number): number => Number(position.toFixed(9));
  const sorted = [...new Set(positions.map(key))].sort((a, b) => a - b);
  const [low = 0, high = 0] = [sorted[0], sorted.at(-1)];
  if (low === high) return () => (from + to) / 2;
  return (position) => from + ((to - from) * ((position - low) / (high - low) + sorted.indexOf(key(position)) / (sorted.length - 1))) / 2;
}

/** A row is one arrow, with its label above it. */
interface Row {
  id: string;
  name: string;
  value: string;
  kind: "increasing" | "decreasing" | "closing";
  from: number;
  to: number;
}

/** Returns the lines of a row's name or id, and the id that follows them if it has room. */
function labelOf({ id, name, value }: Row, width: number): { lines: string[]; quiet: string } {
  const lines = linesWithin(name || id, width - textWidth(` ${value}`) - 8);
  const fits = name && !spellsName(id, name) && strongWidth(lines.at(-1) ?? "") + textWidth(` ${id} · ${value}`) < width - 8;
  return { lines, quiet: fits ? `${id} · ${value}` : value };
}

/** Writes a label above the middle of its arrow, or as near to that as the edges of the chart allow. */
function Label({ row, y, width }: { row: Row; y: number; width: number }): VNode {
  const { lines, quiet } = labelOf(row, width);
  const half = Math.max(...lines.map(strongWidth), strongWidth(lines.at(-1) ?? "") + textWidth(` ${quiet}`)) / 2 + 2;
  const x = Math.min(Math.max((row.from + row.to) / 2, half), width - half);
  return (
    <>
      {lines.map((line, i) => (
        <text key={i} x={x} y={y - lineHeight * (lines.length - 1 - i)} text-anchor="middle">
          <tspan class="strong">{line}</tspan>
          {i === lines.length - 1 && ` ${quiet}`}
        </text>
      ))}
    </>
  );
}

/** Draws the chain head to tail, closed by the requirement. A nonlinear one shows how far each tolerance moves the result. */
export function Arrows({ id, result }: { id: string; result: Result }): VNode {
  const { model } = useProject();
  const [holder, width] = useWidth();
  const { pieces: all, lengths } = piecesOf(result);
  const pieces = shortened(all);
  const ends = [0];
  for (const { length } of pieces) ends.push((ends.at(-1) ?? 0) + length);
  const x = spread(ends, 14, width - 14);
  const rows = pieces.map(
    (piece, i): Row => ({
      id: piece.id,
      name: nameOfLink(model, piece.id, own(result.links, piece.id)?.kind ?? "joint"),
      value: lengths ? plain(Math.abs(piece.length)) : signed(piece.length, 3),
      kind: piece.forwards ? "increasing" : "decreasing",
      from: x(ends[i] ?? 0),
      to: x(ends[i + 1] ?? 0),
    }),
  );
  if (lengths && rows.length > 0) {
    const value = withUnit(plain(result.nominal ?? 0), result.unit);
    rows.push({ id, name: nameOf(model, `requirements/${id}`), value, kind: "closing", from: x(0), to: x(ends.at(-1) ?? 0) });
  }
  const pitch = Math.min(Math.max(160 / (pieces.length + 1), 24), 34);
  const heights: number[] = [];
  for (const row of rows) heights.push((heights.at(-1) ?? 22 - pitch) + pitch + lineHeight * (labelOf(row, width).lines.length - 1));
  const y = (row: number): number => heights[Math.min(Math.max(row, 0), rows.length - 1)] ?? 0;
  return (
    <div class="chart" ref={holder}>
      {rows.length === 0 && <p class="quiet">{t("No link has a slope at the means, so there is nothing to draw as an arrow.")}</p>}
      <svg width={width} height={rows.length && y(rows.length) + 14} role="img" aria-label={t("The chain of {0} as arrows", id)}>
        {ends.map((end, i) => (
          <path
            key={pieces[i]?.id ?? ""}
            class="extension"
            d={`M${x(end)},${y(i - 1) - 6}V${y(i === 0 && lengths ? rows.length : i) + 6}`}
          />
        ))}
        {rows.map((row, i) => (
          <g key={row.id} class={row.kind}>
            <title>{withId(row.name, row.id)}</title>
            {row.from === row.to ? <circle cx={row.to} cy={y(i)} r="3" /> : <path d={arrow(row.from, row.to, y(i))} />}
            <Label row={row} y={y(i) - 6} width={width} />
          </g>
        ))}
      </svg>
      <p class="legend">
        <span class="key increasing">{t("increasing")}</span>
        <span class="key decreasing">{t("decreasing")}</span>
        {lengths ? (
          <span class="key closing">{t("closing link")}</span>
        ) : (
          <span>{t("effect of each whole tolerance, in {0}", words(result.unit) || t("its unit"))}</span>
        )}
        <span>{t("not to scale")}</span>
      </p>
    </div>
  );
}
