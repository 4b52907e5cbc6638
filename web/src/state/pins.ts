// These functions say which entries are copies of shared items.
// The server is the judge, in model/pin_lock.go and internal/entry/local.go.

import type { Fields } from "../api/types";
import { text } from "../figures/format";
import { type Model, split } from "./model";

/** Lists, by the key of a section, the fields of a pinned entry that belong to the project that uses it. */
const localFields = new Map([
  ["parts", ["name", "move", "turn", "cad_file", "cad_instance"]],
  ["features", ["cad_faces", "lost"]],
  ["measurements", ["serials"]],
  ["methods", ["name", "note"]],
  ["materials", ["name", "note"]],
]);

/** Keeps the paths that each pin holds. An edit gives a pin new fields, so nothing here goes stale. */
const heldPaths = new WeakMap<Fields, Set<string>>();

function pathsOf(pin: Fields): Set<string> {
  let paths = heldPaths.get(pin);
  if (!paths) {
    paths = new Set((Array.isArray(pin.entries) ? pin.entries : []).map((line) => text(line).split(" = ")[0] ?? ""));
    heldPaths.set(pin, paths);
  }
  return paths;
}

export interface Pin {
  id: string;
  fields: Fields;
}

/** Returns a pin that holds an entry. */
export function pinOf(model: Model, path: string): Pin | undefined {
  for (const [id, fields] of model.section("pins")) {
    if (pathsOf(fields).has(path)) return { id, fields };
  }
  return undefined;
}

/** Reports whether a pin keeps a field from being edited. An entry can always be given another id. */
export function isLocked(model: Model, path: string, field: string): boolean {
  const local = localFields.get(split(split(path)[0])[1]) ?? [];
  return field !== "id" && !local.includes(field.split(".")[0] ?? "") && pinOf(model, path) !== undefined;
}

/** Reports whether a section lies in a pinned plan, which takes no further steps. */
export function isClosed(model: Model, section: string): boolean {
  return section.startsWith("processes/") && pinOf(model, split(section)[0]) !== undefined;
}

/** Returns the name that a pin's item has at its source. */
export function pinTitle(id: string, fields: Fields | undefined): string {
  return text(fields?.name) || text(fields?.number) || id;
}
