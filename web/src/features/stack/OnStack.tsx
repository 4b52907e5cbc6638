import type { VNode } from "preact";
import type { Result } from "../../api/types";

/** Shows the chain of a requirement on the section of the stack. */
export function OnStack(_: { id: string; result: Result }): VNode | null {
  return null;
}
