import type { Range, Result } from "../../api/types";
import { between } from "../../figures/format";
import { outward, placesFor, placesOf } from "../../figures/rounding";

/**
 * Writes a range of one unit outward, to about three digits of the width of its limits. The range itself is so narrow that three digits
 * of it would be far finer than any gauge. An end keeps its digits where rounding would take it across a limit.
 */
export function unitRange(result: Result, { min, max }: Range): string {
  const { min: low = -Infinity, max: high = Infinity } = result.limits ?? {};
  const places = Number.isFinite(high - low) ? placesFor(high - low) : placesOf(result);
  const [scale, noise] = [10 ** places, 1e-6];
  const [down, up] = [Math.floor(min * scale + noise) / scale, Math.ceil(max * scale - noise) / scale];
  const sameSides = (a: number, b: number): boolean => a < low === b < low && a > high === b > high;
  return between(outward({ min: sameSides(down, min) ? down : min, max: sameSides(up, max) ? up : max }, places, result.limits));
}

/** Reports whether a measured value is beyond a range, by more than the solver's rounding. */
export function isOutside(value: number, range: Partial<Range> | undefined): boolean {
  const noise = 1e-9 * Math.max(Math.abs(value), 1);
  return value < (range?.min ?? -Infinity) - noise || value > (range?.max ?? Infinity) + noise;
}
