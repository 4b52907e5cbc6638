// This file holds the rule of rounding, which docs/results.md describes. The command line and the documents have the same rule in
// services/internal/figures/rounding.go, and testdata/rounding.json beside that holds the two together.
// The texts are in plain ASCII, and format.ts sets them in the user's language.

import type { Prediction, Range } from "../api/types";
import {
  type Direction,
  difference,
  exactPlaces,
  exactPlacesWithin,
  fixed,
  placesForDigits,
  placesUntil,
  powerOfTen,
  round,
  trimmed,
} from "./decimal";

/** A figure of a plan is rounded to at least this many places. */
const planPlaces = 5;
/**
 * A range or a margin may take this many more places, if they write it exactly. A value that needs still more, such as 0.140625,
 * comes of a lever and not of a sum of sizes.
 */
const extraRangePlaces = 2;
/** A reject rate below this, in ppm, is not written in digits. */
const leastRate = 0.001;
/** At this rate nothing is good. */
const everyPart = 1e6;

export type Pair = [string, string];

/** Returns the decimal places that give about three digits of a spread. */
export function placesFor(spread: number): number {
  return spread > 0 ? Math.min(Math.max(placesForDigits(spread, 3), 0), 12) : 4;
}

/** Returns the places that give about three digits of a requirement's range, or of the width of its limits if that is less. */
export function placesOf({ worst_case, rss, limits }: { worst_case?: Range; rss?: Range; limits?: Partial<Range> }): number {
  const range = worst_case ?? rss;
  const spread = range ? difference(range.max, range.min) : 0;
  if (limits?.min === undefined || limits.max === undefined) return placesFor(spread);
  return placesFor(Math.min(spread, difference(limits.max, limits.min)));
}

/** Writes a value exactly if it is a short decimal, and otherwise to the nearest. */
export function nominal(x: number, places: number): string {
  return fixed(x, exactPlaces(places, x), "nearest");
}

/** Writes the ends of a range so that they contain it. An end is written beyond its limit if it is beyond it, and only then. */
export function outward({ min, max }: Range, least: number, limits: Partial<Range> = {}): Pair {
  const below = (x: number): boolean => limits.min !== undefined && x < limits.min;
  const above = (x: number): boolean => limits.max !== undefined && x > limits.max;
  const places = placesUntil(
    exactPlacesWithin(extraRangePlaces, least, min, max),
    (p) => below(round(min, p, "down")) === below(min) && above(round(max, p, "up")) === above(max),
  );
  return [fixed(min, places, "down"), fixed(max, places, "up")];
}

/** Rounds down. A margin below the last place keeps two digits, since its sign is the verdict. */
export function margin(x: number, places: number): string {
  const small = x !== 0 && Math.abs(x) < powerOfTen(-places);
  const text = small ? trimmed(x, placesForDigits(x, 2), "down") : fixed(x, exactPlacesWithin(extraRangePlaces, places, x), "down");
  return x > 0 ? `+${text}` : text;
}

/**
 * Writes whole parts per million, or three digits of a rate that is small or rough. It is written above the allowed rate if
 * it is above it, and only then. An allowed rate of 0 means that the rate decides no verdict.
 */
function rate(ppm: number, allowed: number, rough: boolean, way: Direction): string {
  if (ppm > 0 && ppm < leastRate && (allowed === 0 || allowed >= leastRate)) return "<0.001";
  const least = rough ? placesForDigits(ppm, 3) : Math.max(placesForDigits(ppm, 3), 0);
  return trimmed(ppm, placesKeepingSides(ppm, allowed, least, way), way);
}

/** Returns the fewest places of ppm, from the given ones on, that keep a rate on its own side of the allowed rate and of 100 %. */
export function placesKeepingSides(ppm: number, allowed: number, least: number, way: Direction): number {
  const tooMany = (x: number): boolean => x > allowed;
  const someGood = (x: number): boolean => x < everyPart;
  return placesUntil(least, (p) => {
    const shown = round(ppm, p, way);
    return tooMany(shown) === tooMany(ppm) && someGood(shown) === someGood(ppm);
  });
}

/** Reports whether a rate is known too loosely for more than three digits. */
export function isRough(p: Prediction): boolean {
  return p.high - p.low > p.reject_ppm / 1000;
}

/** Writes a predicted rate, or its upper bound, on its own side of the allowed rate. */
export function rejects(p: Prediction, allowed: number): string {
  const rough = isRough(p);
  if (!p.upper_bound) return rate(p.reject_ppm, allowed, rough, "nearest");
  const bound = rate(p.reject_ppm, allowed, rough, "up");
  return bound.startsWith("<") ? bound : `<${bound}`;
}

/** Writes a prediction's 95 % interval outward, unless it is too narrow to show. */
export function confidence(p: Prediction): Pair | undefined {
  if (p.upper_bound || rate(p.low, 0, true, "nearest") === rate(p.high, 0, true, "nearest")) return undefined;
  return [rate(p.low, 0, true, "down"), rate(p.high, 0, true, "up")];
}

/** Writes the share of good products in per cent, rounded down, with as many nines as it takes. */
export function goodShare(p: Prediction): string {
  if (p.reject_ppm === 0) return "100";
  if (p.reject_ppm < leastRate) return ">99.9999999";
  const text = fixed(100 - p.reject_ppm / 1e4, Math.max(placesForDigits(p.reject_ppm, 6), 1), "down");
  return p.upper_bound ? `>${text}` : text;
}

/** Writes Cp, Cpk, Pp or Ppk rounded down, so that it never reaches a mark such as 1 or 1.33 that it misses. */
export function capability(index: number): string {
  const incapable = (x: number): boolean => x < 1;
  const places = placesUntil(2, (p) => incapable(round(index, p, "down")) === incapable(index));
  return fixed(index, places, "down");
}

/** Writes a life or an interval rounded down, to whole hours or to four digits. */
export function hours(value: number): string {
  return trimmed(value, Math.max(placesForDigits(value, 4), 0), "down");
}

/** Writes the most that something moves a requirement by, with its sign, to three digits and never as less than it is. */
export function greatestMove(x: number): string {
  const text = trimmed(x, placesFor(Math.abs(x)), x < 0 ? "down" : "up");
  return x > 0 ? `+${text}` : text;
}

/** Returns the places for some figures of a plan that belong to one width. */
function placesInPlan(width: number, ...values: number[]): number {
  return exactPlaces(Math.max(planPlaces, placesFor(width)), ...values);
}

/** Writes a figure of a plan that has no safe side, such as a mean stock. */
export function short(x: number): string {
  return trimmed(x, placesInPlan(0, x), "nearest");
}

/** Writes a width that is allowed, and never a wider one. */
export function tolerance(width: number): string {
  return trimmed(width, placesInPlan(width, width), "down");
}

/** Writes a width that comes about, such as a chain's worst case or a skew, and never a narrower one. */
export function spread(width: number): string {
  return trimmed(width, placesInPlan(width, width), "up");
}

/** Writes a spread and the tolerance that it is judged by. The first is the greater only if it really is. */
export function need(needed: number, allowed: number): Pair {
  const fails = needed > allowed;
  const places = placesUntil(placesInPlan(Math.min(needed, allowed), needed, allowed), (p) => {
    const looksFailing = round(needed, p, "up") > round(allowed, p, "down");
    return looksFailing === fails;
  });
  return [trimmed(needed, places, "up"), trimmed(allowed, places, "down")];
}

/** Writes the least and the greatest stock outward. */
export function stockLimits({ min, max }: Range): Pair {
  const places = placesInPlan(difference(max, min), min, max);
  return [trimmed(min, places, "down"), trimmed(max, places, "up")];
}

/** Writes the limits of an operation's size inward, so that a part made to them is within the real ones. */
export function sizeLimits({ min, max }: Range): Pair {
  const places = placesUntil(placesInPlan(difference(max, min), min, max), (p) => round(min, p, "up") <= round(max, p, "down"));
  return [trimmed(min, places, "up"), trimmed(max, places, "down")];
}

/** Writes an operation's size as a middle and a deviation, which together stay within the real limits. */
export function aboutMiddle({ min, max }: Range): Pair {
  const half = difference(max, min) / 2;
  const places = placesInPlan(half, (min + max) / 2, half);
  const centre = round((min + max) / 2, places, "nearest");
  const room = Math.max(Math.min(difference(centre, min), difference(max, centre)), 0);
  return [trimmed(centre, places, "nearest"), trimmed(room, places, "down")];
}
