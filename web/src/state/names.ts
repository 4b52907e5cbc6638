// These functions find what an entry is called. People read its name, and formulas use its id.

import type { Fields, Link } from "../api/types";
import { type Model, split } from "./model";

/**
 * Returns the name of an entry. It is empty if the entry has none, or is gone. A dimension that belongs to no part counts as a part of
 * its own when it is measured, and that part has the dimension's name.
 */
export function nameOf(model: Model, path: string): string {
  const name = (model.get(path) ?? dimensionAsPart(model, path))?.name;
  return typeof name === "string" || typeof name === "number" ? String(name).trim() : "";
}

function dimensionAsPart(model: Model, path: string): Fields | undefined {
  const [section, id] = split(path);
  const dimension = section === "parts" ? model.get(`dimensions/${id}`) : undefined;
  return dimension?.from || dimension?.part ? undefined : dimension;
}

/** Reports whether an id only spells its name, as those from a spreadsheet do. It is then not worth showing beside the name. */
export function spellsName(id: string, name: string): boolean {
  return name.replaceAll(" ", "_") === id;
}

/** Returns the name of an entry, or else its id. It is for a sentence or a label that has room for only one. */
export function nameOrId(model: Model, path: string, id = split(path)[1]): string {
  return nameOf(model, path) || id;
}

/** Writes a name with its id in brackets, or the id alone. It is for plain text, such as a tooltip or an option. */
export function withId(name: string, id: string): string {
  if (!name) return id;
  return spellsName(id, name) ? name : `${name} (${id})`;
}

/** Writes an entry as withId does. */
export function nameAndId(model: Model, path: string, id = split(path)[1]): string {
  return withId(nameOf(model, path), id);
}

/** Returns the path of the entry that a link of a chain comes from. */
export function pathOfLink(id: string, kind: Link["kind"]): string {
  if (kind === "control") return `parts/${id.split(".", 2).join("/features/")}`;
  if (kind === "service") return id.replace(".", "/links/");
  if (kind === "temperature") return `parts/${id.slice(0, id.lastIndexOf("."))}`;
  if (kind === "accuracy") return `requirements/${id.slice(0, id.lastIndexOf("."))}`;
  if (kind === "treatment" || kind === "cut") return `processes/${id.replace(".", "/cuts/")}`;
  return kind === "blank" ? `processes/${id.replace(".", "/blank/")}` : `${kind}s/${id}`;
}

/** Returns the name of a link. A temperature or an accuracy has none, as its entry's name would not say what it is. */
export function nameOfLink(model: Model, id: string, kind: Link["kind"]): string {
  return kind === "temperature" || kind === "accuracy" ? "" : nameOf(model, pathOfLink(id, kind));
}

/** Returns the path of a size that can be measured or allocated: a dimension, or a cut or a blank size as plan.id. */
export function pathOfSize(model: Model, id: string): string {
  if (!id.includes(".")) return pathOfLink(id, "dimension");
  return pathOfLink(id, model.get(pathOfLink(id, "blank")) ? "blank" : "cut");
}
