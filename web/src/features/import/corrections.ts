import { useState } from "preact/hooks";

/** Holds what the user has changed in the reading of a file. */
export interface Corrections {
  /** The query asks the server for that reading. */
  query: URLSearchParams;
  /** Returns the value of an option, or "". */
  option: (name: string) => string;
  /** Sets an option. A column, a row or a match is given as in "D=minus". */
  set: (name: string, value: string) => void;
  /** Says whether the reading of the table has been changed at all. */
  changed: boolean;
  reset: () => void;
}

type Pair = [name: string, value: string];

const repeated = ["column", "row", "match"];
/** These options are about the entries that a file becomes, and not about its reading. */
const ofEntries = ["limits", "requirement", "match", "accuracy"];
/** Lists what loses its meaning when an option changes. */
const voided: Record<string, string[]> = {
  sheet: ["header", "column", "row", "match", "layout", "tolerance_units"],
  header: ["column", "row", "match"],
  layout: ["column", "row", "match"],
  column: ["match"],
};
/** Several columns may have one of these roles. */
const shared = ["ignore", "value", "deviation", "time"];

function halves(value: string): Pair {
  const at = value.lastIndexOf("=");
  return [value.slice(0, at), value.slice(at + 1)];
}

/** Returns the options with one more, and without those that it replaces. */
function withOption(pairs: Pair[], name: string, value: string, severalNames: boolean): Pair[] {
  const [key, role] = halves(value);
  const isShared = shared.includes(role) || (role === "name" && severalNames);
  const isReplaced = ([otherName, other]: Pair): boolean => {
    if (otherName !== name) return voided[name]?.includes(otherName) ?? false;
    const [otherKey, otherRole] = halves(other);
    return !repeated.includes(name) || otherKey === key || (name === "column" && otherRole === role && !isShared);
  };
  const kept = pairs.filter((pair) => !isReplaced(pair));
  return value ? [...kept, [name, value]] : kept;
}

/** Keeps the corrections of one file. In an inspection file, several columns may make up a name. */
export function useCorrections(severalNames: boolean): Corrections {
  const [pairs, setPairs] = useState<Pair[]>([]);
  const query = new URLSearchParams(pairs);
  return {
    query,
    option: (name) => query.get(name) ?? "",
    set: (name, value) => setPairs((before) => withOption(before, name, value, severalNames)),
    changed: pairs.some(([name]) => !ofEntries.includes(name)),
    reset: () => setPairs(pairs.filter(([name]) => ofEntries.includes(name) && name !== "match")),
  };
}
