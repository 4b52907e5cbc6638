import type { VNode } from "preact";

export function Notices(): VNode | null {
  return null;
}
