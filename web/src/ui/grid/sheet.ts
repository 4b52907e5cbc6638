import type { Fields } from "../../api/types";
import { t } from "../../language/language";
import { unloadedCount } from "../../state/lists";
import { fieldOf, split, withField } from "../../state/model";
import { isLocked, pinOf } from "../../state/pins";
import type { Project } from "../../state/project";
import type { UndoHistory } from "../../state/undo";
import type { Half, PartialRow } from "../../state/unsent";
import type { Edit } from "../../state/write";
import { type Column, cellEdits, cellText, cellValue } from "./column";
import { type Adds, type NewRow, newRow, newRowOf } from "./newRow";
import { freeIds, leftOut, pastedEdits, pastedIds, repeatedId } from "./paste";

/** Holds a row as the user saw it when they began to type in it. Others may rename or change it meanwhile. */
export interface Seen {
  path: string;
  fields: Fields;
  base: number;
}

/** Gives a grid the contents of its cells, and turns what is typed in them into edits. */
export class Sheet {
  private readonly history: UndoHistory;

  constructor(
    private readonly project: Project,
    private readonly adds: Adds | undefined,
    /** Reports whether a row is shown only because the cursor is in it. */
    readonly isRemoved: (path: string) => boolean,
  ) {
    this.history = project.editor.history;
  }

  get newRow(): NewRow {
    return this.newRowWith(this.fields(newRow));
  }

  get hasHalves(): boolean {
    return this.history.unsent.halves.length > 0;
  }

  fields(path: string): Fields {
    if (path === newRow) return this.partialRow?.fields ?? {};
    const fields = this.project.editor.entry(path) ?? {};
    const half = this.halfOf(path);
    return half ? withField(fields, half.edit.field ?? "", half.edit.value) : fields;
  }

  see(path: string): Seen {
    return { path, fields: this.fields(path), base: this.project.revision };
  }

  text(path: string, column: Column): string {
    if (column.field !== "id" || path === newRow) return cellText(column, this.fields(path));
    return this.project.editor.writeTo(path, "id")?.rename?.to ?? split(path)[1];
  }

  mayEdit(path: string): boolean {
    return this.project.mayEdit(path === newRow ? (this.adds?.section ?? "") : path);
  }

  editable(path: string, column: Column): boolean {
    if (!column.field || !this.mayEdit(path) || this.isRemoved(path) || this.isLocked(path, column)) return false;
    return path === newRow || (column.applies?.(path) ?? true);
  }

  /** Reports whether a row is a copy of a shared item. */
  isPinned(path: string): boolean {
    return pinOf(this.project.model, path) !== undefined;
  }

  /** Reports whether a cell is one that only the owner of a shared item can change. */
  isLocked(path: string, { field }: Column): boolean {
    return field !== undefined && isLocked(this.project.model, path, field);
  }

  /** Reports whether a cell shows only the length of its list. It can then be pasted over, and neither typed in nor copied. */
  isUnloaded(path: string, column: Column): boolean {
    return unloadedCount(fieldOf(this.fields(path), column.field ?? "")) !== undefined;
  }

  /** Returns the first of a pair of cells that has been typed in a row, and waits for the second. */
  halfOf(path: string): Half | undefined {
    if (!this.hasHalves || !this.mayEdit(path)) return undefined;
    return this.history.unsent.halves.find(({ edit, base }) => this.project.trail.follow(edit.path, base) === path);
  }

  /** Returns the edits that the server is to try while a text is being typed, or none if it cannot be tried yet. */
  trial(seen: Seen, column: Column, typed: string): Edit[] {
    if (column.field === "id") return [];
    if (seen.path === newRow) {
      const row = this.newRowWith(this.newRowAfter(column, typed));
      return typed && row.state === "ready" ? [row.edit] : [];
    }
    const path = this.project.trail.follow(seen.path, seen.base);
    return this.project.model.get(path) || !path.includes("/") ? cellEdits(column, path, seen.fields, typed) : [];
  }

  /** Takes in a typed cell, and returns the path that its row has afterwards. With more to come, the first of a pair waits. */
  commit(seen: Seen, column: Column, typed: string, partnerIsNext = false): string {
    const { editor, trail } = this.project;
    if (seen.path === newRow) return this.add(this.newRowAfter(column, typed));
    if (column.pair) this.commitPair(seen, column, column.pair, typed, partnerIsNext);
    else if (column.field !== "id") editor.write(cellEdits(column, seen.path, seen.fields, typed), seen.base);
    else if (typed.trim()) editor.rename(seen.path, typed.trim(), seen.base);
    return trail.follow(seen.path, seen.base);
  }

  /** Writes the first of a pair by itself, once the user has gone on and left the second as it was. */
  settle(path: string): void {
    const half = this.halfOf(path);
    if (!half || fieldOf(this.project.editor.entry(path), half.partner) === undefined) return;
    this.history.forget(half);
    this.project.editor.write([half.edit], half.base);
  }

  /** Drops what has been typed into a row and not written. */
  discard(path: string): void {
    const fragment = path === newRow ? this.partialRow : this.halfOf(path);
    if (fragment) this.history.discard(fragment);
  }

  /** Writes pasted cells into some columns and rows, and then into new rows. It returns what the user must be told, or "". */
  paste(cells: string[][], columns: Column[], rows: string[]): string {
    const { project, adds } = this;
    const repeated = adds && repeatedId(cells, columns);
    if (repeated) return t("Nothing was pasted: rows {0} and {1} both have the id {2}.", ...repeated.rows, repeated.id);
    // Cells that are pasted beside those typed in the last row belong to the same entry.
    const begun = rows.length === 0 && !columns.some(({ field }) => field === "id") ? this.partialRow : undefined;
    const newIds = rows.length === 0 ? pastedIds(cells, columns, begun?.fields) : [];
    const taken = newIds.find((id) => id && project.editor.entry(`${adds?.section}/${id}`));
    if (taken) return t("Nothing was pasted: the id {0} is taken. To change entries, paste on a row that is not the last.", taken);
    const edits = pastedEdits(project, cells, columns, rows, adds, begun?.fields);
    if (begun && cells[0]?.some((cell) => cell.trim())) this.history.forget(begun);
    project.editor.write(edits, project.revision, t("Pasted"));
    const count = leftOut(cells, columns, adds ? cells.length : rows.length);
    return count > 0
      ? t("The table has no place for {0, plural, one {# pasted cell} other {# pasted cells}}. The rest was pasted.", count)
      : "";
  }

  /** Writes the fields that a paste gives to one row. It returns what the user must be told, or "". */
  pasteBlock(path: string, given: Fields | string): string {
    if (typeof given === "string") return given;
    const fields = this.fields(path);
    const changed = Object.entries(given).filter(([field, value]) => value !== null || fieldOf(fields, field) !== undefined);
    if (path === newRow) {
      this.add(changed.reduce((row, [field, value]) => withField(row, field, value), fields));
    } else {
      const edits = changed.map(([field, value]) => ({ path, field, value }));
      this.project.editor.write(edits, this.project.revision, t("Pasted"));
    }
    return "";
  }

  private get partialRow(): PartialRow | undefined {
    return this.adds && this.history.unsent.row(this.adds.section);
  }

  private newRowAfter(column: Column, typed: string): Fields {
    const fields = this.fields(newRow);
    return withField(fields, column.field ?? "", cellValue(column, fields, typed));
  }

  private newRowWith(fields: Fields): NewRow {
    const { project, adds } = this;
    if (!adds) return { state: "empty" };
    const isTaken = (path: string): boolean => project.editor.entry(path) !== undefined;
    return newRowOf(fields, adds, { isTaken, free: freeIds(project, adds.section, adds.prefix) });
  }

  private add(fields: Fields): string {
    const row = this.newRowWith(fields);
    const partial = { section: this.adds?.section ?? "", fields };
    if (row.state === "empty") this.discard(newRow);
    else if (row.state === "ready") this.history.forget(partial);
    else this.history.keep(partial);
    if (row.state !== "ready") return newRow;
    this.project.editor.write([row.edit]);
    return row.edit.path;
  }

  /** Takes in one of two cells of which neither makes sense alone. Clearing one clears both. */
  private commitPair({ path, fields, base }: Seen, column: Column, partner: string, typed: string, partnerIsNext: boolean): void {
    const { editor, trail } = this.project;
    const edit: Edit = { path, field: column.field, value: cellValue(column, fields, typed) };
    const half = this.halfOf(trail.follow(path, base));
    if (half) this.history.forget(half);
    if (edit.value === null) editor.write([edit, { path, field: partner, value: null }], base);
    else if (half?.edit.field === partner) editor.write([half.edit, { ...edit, path: half.edit.path }], half.base);
    else if (partnerIsNext || fieldOf(fields, partner) === undefined) this.history.keep({ edit, partner, base });
    else editor.write([edit], base);
  }
}
