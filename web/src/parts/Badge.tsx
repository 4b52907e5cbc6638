import type { VNode } from "preact";
import type { Verdict } from "../state/types";

const labels: Record<Verdict, string> = { pass: "✓ Pass", fail: "✕ Fail", error: "! Error", none: "No limits" };

/** A verdict that rests on a first estimate is shown as a question. */
export function Badge({ verdict, unsure }: { verdict: Verdict | undefined; unsure?: boolean }): VNode {
  if (!verdict) return <span class="badge none">Solving…</span>;
  return <span class={`badge ${verdict}${unsure ? " unsure" : ""}`}>{labels[verdict] + (unsure && verdict !== "none" ? "?" : "")}</span>;
}
