// What the views of a plan's results share.

import { plain, span } from "../format";
import { t } from "../language/language";
import type { Operation, Plan, ProcessChain, Range } from "../state/types";

export function operationsOf(plan: Plan): [string, Operation][] {
  return [...Object.entries(plan.blank ?? {}), ...Object.entries(plan.cuts ?? {})].sort(([, a], [, b]) => a.order - b.order);
}

export function stockName(cut: string): string {
  return t("stock of {0}", cut);
}

/** Returns the closing links by name: the drawing dimensions, then the stocks. */
export function closingsOf(plan: Plan): Map<string, ProcessChain> {
  const stocks = operationsOf(plan).flatMap(([id, { stock }]): [string, ProcessChain][] => (stock ? [[stockName(id), stock]] : []));
  return new Map<string, ProcessChain>([...Object.entries(plan.dimensions ?? {}), ...stocks]);
}

export function stateName(plan: Plan, index: number): string {
  const { surface = "", number = 0 } = plan.states?.[index] ?? {};
  return surface + [...String(number)].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]).join("");
}

export function chainText({ links }: ProcessChain): string {
  return Object.entries(links)
    .sort(([, a], [, b]) => b - a)
    .map(([id, sign]) => `${sign > 0 ? "+" : "−"} ${id}`)
    .join(" ")
    .replace(/^\+ /, "");
}

export function short(x: number): string {
  return plain(Number(x.toFixed(4)));
}

export function limits(range: Partial<Range> | undefined): string {
  return span(range, short);
}

export function aboutMiddle({ min, max }: Partial<Range>): string {
  return min === undefined || max === undefined ? "" : `${short((min + max) / 2)} ±${short((max - min) / 2)}`;
}

/** Returns the width by which a drawing dimension is judged: in a radial plan, the runout. */
export function spreadOf(chain: ProcessChain): number {
  return chain.eccentricity === undefined ? chain.worst_case : chain.rss;
}
