// This file gives reject rates their units. The command line and the documents have the same rule in
// services/internal/figures/rate.go, and testdata/rounding.json beside that holds the two together.

import type { Prediction } from "../api/types";
import { type Direction, placesForDigits, round, trimmed } from "./decimal";
import { confidence, isRough, type Pair, placesKeepingSides, rejects } from "./rounding";

/** This is 1 % in ppm. */
const onePerCent = 1e4;
/** A rate in per cent has this many digits, unless it needs more. */
const perCentDigits = 2;
/** It may take this many to tell two rates apart. */
const mostPerCentDigits = 4;

export type RateUnit = "ppm" | "%";

/** A rate that is rounded, in plain ASCII. */
export interface Rate {
  figure: string;
  unit: RateUnit;
}

/** Returns the unit of a rate and of its allowance. They share one, so that they are easy to compare. */
export function unitOf(ppm: number, allowed: number): RateUnit {
  return Math.max(ppm, allowed) > onePerCent ? "%" : "ppm";
}

/** Writes a rate in per cent, to some digits or to as many more as keep it on its own side of the allowed rate and of 100 %. */
function perCent(ppm: number, allowed: number, digits: number, way: Direction): string {
  if (ppm > 0 && ppm < 1) return "<0.0001";
  const places = placesKeepingSides(ppm, allowed, placesForDigits(ppm, digits), way);
  return trimmed(round(ppm, places, way) / onePerCent, places + 4, "nearest");
}

/** Writes a predicted rate, or its upper bound. An allowed rate of 0 means that it decides no verdict. */
export function predicted(p: Prediction, allowed: number, digits = perCentDigits): Rate {
  const unit = unitOf(p.reject_ppm, allowed);
  if (unit === "ppm") return { figure: rejects(p, allowed), unit };
  if (p.upper_bound) return { figure: `<${perCent(p.reject_ppm, allowed, digits, "up").replace("<", "")}`, unit };
  return { figure: perCent(p.reject_ppm, allowed, digits, "nearest"), unit };
}

/** Writes every digit of an allowed rate, in the unit of the predicted rate beside it. */
export function allowance(ppm: number, allowed: number): Rate {
  const unit = unitOf(ppm, allowed);
  const value = unit === "%" ? allowed / onePerCent : allowed;
  return { figure: trimmed(value, placesForDigits(value, 14), "nearest"), unit };
}

/** Writes a prediction's 95 % interval outward, in the unit of its rate, unless it is too narrow to show. */
export function interval(p: Prediction, allowed: number): Pair | undefined {
  if (unitOf(p.reject_ppm, allowed) === "ppm") return confidence(p);
  const end = (ppm: number, way: Direction): string => perCent(ppm, allowed, perCentDigits, way);
  if (p.upper_bound || end(p.low, "nearest") === end(p.high, "nearest")) return undefined;
  return [end(p.low, "down"), end(p.high, "up")];
}

/** Writes a rate before and after a change. Rates in per cent take more digits if that tells them apart. */
export function change(before: Prediction, after: Prediction, allowedBefore: number, allowedAfter: number): [Rate, Rate] {
  for (let digits = perCentDigits; digits <= mostPerCentDigits; digits++) {
    const [from, to] = [predicted(before, allowedBefore, digits), predicted(after, allowedAfter, digits)];
    if (from.figure !== to.figure) return [from, to];
    if (isRough(before) || isRough(after)) break; // Further digits would only show the noise of sampling.
  }
  return [predicted(before, allowedBefore), predicted(after, allowedAfter)];
}
