import type { ComponentChildren } from "preact";
import type { Fields, Value } from "../../api/types";
import { text } from "../../figures/format";
import { language, words } from "../../language/language";
import { fieldOf, isMap, own } from "../../state/model";
import type { Edit } from "../../state/write";

export interface Column {
  title: string;
  /** The width is in pixels. A column that grows takes a share of what is left. */
  width: number;
  grow?: number;
  /** Returns the width that a row's content needs, to which the column widens. A field that holds names or ids does that by itself. */
  needs?: (path: string) => number;
  /** An id is shown after its name even though the names have a column, which may lie out of view. */
  showsName?: boolean;
  /** The field holds the id of another entry, whose path this returns. The cell shows that entry's name before the id. */
  refersTo?: (id: string) => string;
  right?: boolean;
  help?: string;
  /** The column edits this field, or the entry's id if it is "id". A computed column has none. */
  field?: string;
  /** The field makes sense only together with this other one, as From does with To. */
  pair?: string;
  applies?: (path: string) => boolean;
  view?: (path: string) => ComponentChildren;
  placeholder?: (fields: Fields, path: string) => string;
  options?: () => string[];
  /** The field holds one of these keys, each of which is shown as its word. */
  choices?: string[];
  get?: (value: Value | undefined) => string;
  set?: (typed: string, value: Value | undefined) => Value;
  /** Turns all that is pasted on one of its cells into fields of that row, or says why it cannot. */
  block?: (pasted: string) => Fields | string;
}

export function cellText(column: Column, fields: Fields | undefined): string {
  const value = fieldOf(fields, column.field ?? "");
  if (column.get) return column.get(value);
  return typeof value === "number" && language === "ru" ? String(value).replace(".", ",") : text(value);
}

export function cellValue(column: Column, fields: Fields | undefined, typed: string): Value {
  if (column.set) return column.set(typed.trim(), fieldOf(fields, column.field ?? ""));
  return typed.trim() || null;
}

export function cellEdits(column: Column, path: string, fields: Fields | undefined, typed: string): Edit[] {
  const field = column.field ?? "";
  const before = fieldOf(fields, field);
  const value = cellValue(column, fields, typed);
  return isMap(value) ? memberEdits(path, field, before, value) : [{ path, field, value }];
}

/** Returns the edits that turn one map into another. It is edited member by member, so that it can lose members too. */
export function memberEdits(path: string, field: string, before: Value | undefined, after: Fields): Edit[] {
  const old = isMap(before) ? before : {};
  return [...new Set([...Object.keys(old), ...Object.keys(after)])]
    .filter((key) => text(own(old, key)) !== text(own(after, key)) || !Object.hasOwn(old, key))
    .map((key) => ({ path, field: `${field}.${key}`, value: own(after, key) ?? null }));
}

/** Returns the key whose word is the typed one, or else the only key whose word starts so. */
function chosen(choices: string[], typed: string): string | undefined {
  const start = typed.toLowerCase();
  const matches = start ? choices.filter((key) => words(key).toLowerCase().startsWith(start)) : [];
  return matches.length === 1 ? matches[0] : matches.find((key) => words(key).toLowerCase() === start);
}

export function choice(...choices: string[]): Partial<Column> {
  return {
    choices,
    options: () => choices.map(words),
    get: (value) => words(text(value)),
    set: (typed) => chosen(choices, typed) ?? (typed.replaceAll(" ", "_") || null),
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

/** Edits a list, typed as "a; b". */
export const list: Partial<Column> = { set: (typed) => (typed ? items(typed) : null) };

/** Edits a list of ids. An id cannot hold a comma or a space, so those separate them too. */
export const ids: Partial<Column> = { set: (typed) => (typed ? typed.split(/[\s,;]+/).filter(Boolean) : null) };

/** Edits a map, typed as "a: 1; b: 2", or with a comma before each further key. */
export const map: Partial<Column> = {
  set: (typed) =>
    typed
      ? Object.fromEntries(
          items(typed.replace(/,(?=\s*[\p{L}_][\p{L}\d_]*\s*[:=])/gu, ";")).map((item) => {
            const [key = "", ...value] = item.split(/[:=]/);
            return [key.trim(), value.join(":").trim()];
          }),
        )
      : null,
};

/** Edits a map whose values are chosen from a few words. */
export function mapOf(...choices: string[]): Partial<Column> {
  const each = (value: Value | undefined, turn: (word: string) => Value): Value =>
    isMap(value) ? Object.fromEntries(Object.entries(value).map(([key, word]) => [key, turn(text(word))])) : null;
  return {
    choices,
    get: (value) => text(each(value, words)),
    set: (typed) => each(map.set?.(typed, undefined), (word) => choice(...choices).set?.(word, undefined) ?? word),
  };
}

/** Edits one member of a list of a fixed length. */
export function ofList(place: number, length: number, blank = ""): Partial<Column> {
  const members = (value: Value | undefined): Value[] => (Array.isArray(value) ? value : Array(length).fill(blank));
  return {
    get: (value) => (Array.isArray(value) ? text(value[place]) : ""),
    set: (typed, value) => members(value).with(place, typed || blank),
    placeholder: () => blank,
  };
}

/** Edits a count of hours, which may be typed with its thousands apart, as the screens write it. */
export const hoursTyped: Partial<Column> = {
  set: (typed) => {
    const grouped = language === "ru" ? /^[1-9]\d{0,2}(\s\d{3})+(?!\d)/ : /^[1-9]\d{0,2}([,\s]\d{3})+(?!\d)/;
    return typed.replace(grouped, (digits) => digits.replace(/\D/g, "")) || null;
  },
};
