import type { VNode } from "preact";

export function Search(): VNode | null {
  return null;
}
