// These functions read the fields of drawings and of their marks.

import type { Fields, Value } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { split } from "../../state/model";

/** Gives a place in fractions of the page, from the left and from the top. */
export type Place = [x: number, y: number];

/** Names the fields of a mark that are places. A balloon has the first and perhaps the second, and an arrow the other two. */
export const placeKeys = ["at", "tip", "from", "to"] as const;
export type PlaceKey = (typeof placeKeys)[number];
export type Places = Partial<Record<PlaceKey, Place>>;

function isPlace(value: Value | undefined): value is Place {
  return Array.isArray(value) && value.length === 2;
}

export function placesOf(mark: Fields): Places {
  return Object.fromEntries(placeKeys.flatMap((key) => (isPlace(mark[key]) ? [[key, mark[key]]] : [])));
}

/** Returns a place as it is stored: on the page, and to a tenth of a millimetre on A0. */
export function onPage(x: number, y: number): Place {
  const tidy = (fraction: number): number => Math.round(Math.min(Math.max(fraction, 0), 1) * 1e4) / 1e4;
  return [tidy(x), tidy(y)];
}

/** Returns some of a mark's places, moved together as far as all of them stay on the page. */
export function moved(places: Places, keys: PlaceKey[], by: Place): Places {
  const moving = keys.flatMap((key): [PlaceKey, Place][] => (places[key] ? [[key, places[key]]] : []));
  const limited = (axis: 0 | 1): number => {
    const all = moving.map(([, place]) => place[axis]);
    return Math.min(Math.max(by[axis], -Math.min(...all)), 1 - Math.max(...all));
  };
  return Object.fromEntries(moving.map(([key, [x, y]]) => [key, onPage(x + limited(0), y + limited(1))]));
}

/** Returns the end of an arrow, level with its start or plumb if it is within 4° of that. The aspect is the page's width over its height. */
export function squared([fromX, fromY]: Place, [x, y]: Place, aspect: number): Place {
  const [across, down] = [Math.abs(x - fromX) * aspect, Math.abs(y - fromY)];
  if (down < 0.07 * across) return [x, fromY];
  return across < 0.07 * down ? [fromX, y] : [x, y];
}

export function pageOf(drawing: Fields): number {
  return Number(drawing.page ?? 1);
}

/** Names the page that a drawing shows, as its fields picture_of and placed_on do. */
export function pageKey(drawing: Fields): string {
  return `${text(drawing.file)}/${pageOf(drawing)}`;
}

/** Reports whether a drawing's marks were placed on another page, and have not been confirmed since. */
export function isUnchecked(drawing: Fields): boolean {
  return drawing.placed_on != null && drawing.placed_on !== pageKey(drawing);
}

export function titleOf(path: string, drawing: Fields | undefined): string {
  return text(drawing?.name) || text(drawing?.number) || split(path)[1];
}

/** Returns the path of the part or the requirement that a drawing belongs to, or "". */
export function ownerOf({ part, requirement }: Fields): string {
  if (part) return `parts/${text(part)}`;
  return requirement ? `requirements/${text(requirement)}` : "";
}

/** Says which number, revision and page a drawing has. */
export function issueOf(drawing: Fields): string {
  const { name, number, revision } = drawing;
  const page = pageOf(drawing);
  return [name && text(number), revision && t("rev. {0}", text(revision)), page > 1 && t("page {0}", page)].filter(Boolean).join(" · ");
}

/** Returns a target as it is typed: collar, route.S5 or shaft.seat. */
export function shortName(target: string): string {
  const [, id = "", , held] = target.split("/");
  return held ? `${id}.${held}` : id;
}
