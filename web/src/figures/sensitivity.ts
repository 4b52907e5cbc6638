import type { Link, Result } from "../api/types";

const noise = 1e-9;

/**
 * Returns a link's sensitivity, or 0 where that is only what rounding has left of a zero, as of cos 90°. A slope that is tiny because of
 * its units is kept, since it still moves the result by a fair share of the worst case.
 */
export function sensitivityOf(
  { sensitivity, min, max }: Pick<Link, "sensitivity" | "min" | "max">,
  { worst_case: worst }: Pick<Result, "worst_case">,
): number | undefined {
  if (sensitivity === undefined || Math.abs(sensitivity) >= noise) return sensitivity;
  const width = worst ? worst.max - worst.min : 0;
  return width > 0 && Math.abs(sensitivity) * (max - min) > noise * width ? sensitivity : 0;
}
