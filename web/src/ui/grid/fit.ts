// A row of a grid has a fixed height, so a column that holds names or ids is made as wide as they are.

import { nameOf, spellsName } from "../../state/names";
import type { Project } from "../../state/project";
import { textWidth } from "../measure";
import { type Column, cellText } from "./column";
import type { Sheet } from "./sheet";

/** These fields hold names, ids or limits, or a value for each of several names. */
const naming = new Set([
  ...["id", "name", "from", "to", "part", "base_part", "within", "parent", "dimension", "of", "link", "hole", "pin", "limits"],
  ...["distance", "gap", "wall", "offset", "angle", "assembles", "frame", "datum", "temperature", "set"],
]);
/** No column grows beyond this. A longer text is cut, and is whole in its tooltip. */
const widest = 520;
/** Only this many rows are measured, so that a long table stays quick. */
const mostRows = 300;
const padding = 18;
/** A name and an id that are no wider than this together stay on one line. */
const usualLine = 240;
/** A line that breaks may leave this much unused. */
const longWord = 70;

/** Returns the width that shows a name and an id as Named does, in the two lines that a row has room for. A crowded table breaks sooner. */
export function entryWidth(name: string, id: string, oneLine = usualLine): number {
  if (!name || spellsName(id, name)) return textWidth(id, 13, 600);
  const [ofName, ofId] = [textWidth(name, 13), textWidth(id, 11)];
  if (ofName + ofId <= oneLine) return ofName + ofId + 6;
  // A long name shares its second line with the id. That takes more than half, since a line breaks only between words.
  return Math.max(Math.min(ofName, (ofName + ofId) / 2 + longWord), ofId, oneLine);
}

/** Returns the name that a cell shows before its id. It has none if the names have a column of their own, unless it asks. */
export function nameInCell(project: Project, columns: Column[], column: Column, path: string): string {
  if (column.refersTo) {
    const id = cellText(column, project.editor.entry(path));
    return id && nameOf(project.model, column.refersTo(id));
  }
  const showsNames = column.field === "id" && !column.view && (column.showsName || !columns.some(({ field }) => field === "name"));
  return showsNames ? nameOf(project.model, path) : "";
}

/** Returns the least width of each column. */
export function widthsOf(project: Project, sheet: Sheet, columns: Column[], rows: string[]): number[] {
  return columns.map((column) => {
    const ofText = (path: string): number =>
      column.field === "id" || column.refersTo
        ? entryWidth(nameInCell(project, columns, column, path), sheet.text(path, column))
        : textWidth(sheet.text(path, column), 13);
    const needs = column.needs ?? (naming.has(column.field ?? "") || column.field === "size" ? ofText : undefined);
    if (!needs) return column.width;
    return Math.max(column.width, Math.min(Math.max(0, ...rows.slice(0, mostRows).map(needs)) + padding, widest));
  });
}
