// A new plan starts from the drawing: these functions find a part's dimensions, and draft a cut for each.

import type { Fields } from "../../api/types";
import { text } from "../../figures/format";

/** Holds a drawing dimension of one part. Its surfaces are without the part's id. */
export interface Drawn {
  id: string;
  direction: string;
  from: string;
  to: string;
}

/** Returns the dimensions that join two surfaces of a part. Reference dimensions are not made by any cut, and are left out. */
export function drawnOn(part: string, dimensions: ReadonlyMap<string, Fields>): Drawn[] {
  const prefix = `${part}.`;
  return [...dimensions].flatMap(([id, fields]) => {
    const [from, to] = [text(fields.from), text(fields.to)];
    const isReference = String(fields.reference) === "true" || text(fields.size).trim().startsWith("(");
    if (isReference || !from.startsWith(prefix) || !to.startsWith(prefix)) return [];
    return { id, direction: text(fields.direction) || "x", from: from.slice(prefix.length), to: to.slice(prefix.length) };
  });
}

/** Returns a cut for each dimension that the first one leads to. Each is cut from a surface that is already there. */
export function draftCuts(dimensions: Drawn[]): { surface: string; datum: string }[] {
  const made = new Set(dimensions.slice(0, 1).map(({ from }) => from));
  const cuts = [];
  for (const datum of made) {
    for (const { from, to } of dimensions.filter((each) => each.from === datum || each.to === datum)) {
      const surface = from === datum ? to : from;
      if (!made.has(surface)) cuts.push({ surface, datum });
      made.add(surface);
    }
  }
  return cuts;
}
