import type { VNode } from "preact";
import type { Result } from "../../api/types";

/** Shows the chain of a requirement on the drawings that carry its links. */
export function OnDrawings(_: { id: string; result: Result }): VNode | null {
  return null;
}
