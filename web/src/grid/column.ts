import type { ComponentChildren } from "preact";
import { text, words } from "../format";
import { fieldOf, isMap } from "../state/model";
import type { Edit } from "../state/outbox";
import type { Fields, Value } from "../state/types";

export interface Column {
  title: string;
  /** In pixels. A column that grows takes a share of what is left. */
  width: number;
  grow?: number;
  right?: boolean;
  help?: string;
  /** The field that it edits, "id" for the entry's id, or none if it is computed. */
  field?: string;
  applies?: (path: string) => boolean;
  view?: (path: string) => ComponentChildren;
  placeholder?: (fields: Fields, path: string) => string;
  options?: () => string[];
  get?: (value: Value | undefined) => string;
  set?: (typed: string, value: Value | undefined) => Value;
}

export function cellText(column: Column, fields: Fields | undefined): string {
  return (column.get ?? text)(fieldOf(fields, column.field ?? ""));
}

export function cellValue(column: Column, fields: Fields | undefined, typed: string): Value {
  if (column.set) return column.set(typed.trim(), fieldOf(fields, column.field ?? ""));
  return typed.trim() || null;
}

/** Returns the edits for what was typed. A map is edited member by member, so that it can lose members too. */
export function cellEdits(column: Column, path: string, fields: Fields | undefined, typed: string): Edit[] {
  const field = column.field ?? "";
  const before = fieldOf(fields, field);
  const value = cellValue(column, fields, typed);
  if (!isMap(value)) return [{ path, field, value }];
  const members = new Map<string, Value>([
    ...Object.keys(isMap(before) ? before : {}).map((key): [string, null] => [key, null]),
    ...Object.entries(value),
  ]);
  return [...members].map(([key, member]) => ({ path, field: `${field}.${key}`, value: member }));
}

export function choice(...choices: string[]): Partial<Column> {
  return {
    options: () => choices.map(words),
    get: (value) => words(text(value)),
    set: (typed) => typed.replaceAll(" ", "_") || null,
  };
}

/** Splits at each semicolon outside brackets. */
function items(typed: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const letter of typed) {
    depth += Number(letter === "(") - Number(letter === ")");
    if (letter === ";" && depth <= 0) parts.push("");
    else parts[parts.length - 1] += letter;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** A list, typed as "a; b". */
export const list: Partial<Column> = { set: (typed) => (typed ? items(typed) : null) };

/** A map, typed as "a: 1; b: 2". */
export const map: Partial<Column> = {
  set: (typed) =>
    typed
      ? Object.fromEntries(
          items(typed).map((item) => {
            const [key = "", ...value] = item.split(/[:=]/);
            return [key.trim(), value.join(":").trim()];
          }),
        )
      : null,
};

/** One of the two members of a list. */
export function ofPair(place: 0 | 1): Partial<Column> {
  const pair = (value: Value | undefined): Value[] => (Array.isArray(value) ? value : ["", ""]);
  return { get: (value) => text(pair(value)[place]), set: (typed, value) => pair(value).with(place, typed) };
}
