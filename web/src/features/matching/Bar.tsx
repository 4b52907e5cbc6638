import type { VNode } from "preact";

/** Draws a share of a whole, beside the figure that gives it. */
export function Bar({ share }: { share: number }): VNode {
  return (
    <span class="matching-bar" aria-hidden="true">
      <span style={{ width: `${100 * Math.min(Math.max(share, 0), 1)}%` }} />
    </span>
  );
}
