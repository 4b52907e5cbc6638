import type { VNode } from "preact";

export function Library(): VNode | null {
  return null;
}
