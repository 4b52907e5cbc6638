// The browser's rule of rounding, against the table that the Go tests read too. It needs no browser.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import * as rates from "../src/figures/rate";
import * as rounding from "../src/figures/rounding";

interface Vector {
  figure: string;
  name: string;
  given: (number | null)[];
  /** Two texts have a space between them. */
  want: string;
}

function withUnit({ figure, unit }: rates.Rate): string {
  return `${figure} ${unit}`;
}

function written({ figure, given }: Vector): string | string[] {
  const [a = 0, b = 0, c, d] = given.map((x) => x ?? undefined);
  const ends = { min: a, max: b };
  const prediction = { reject_ppm: a, low: a, high: a, by: "exact" };
  switch (figure) {
    case "range": {
      const limits = { min: c, max: d };
      return rounding.outward(ends, rounding.placesOf({ worst_case: ends, limits }), limits);
    }
    case "nominal":
      return rounding.nominal(a, b);
    case "margin":
      return rounding.margin(a, b);
    case "rejects":
      return rounding.rejects({ ...prediction, low: b, high: c ?? 0 }, d ?? 0);
    case "rate":
      return withUnit(rates.predicted({ ...prediction, low: b, high: c ?? 0 }, d ?? 0));
    case "rate bound":
      return withUnit(rates.predicted({ ...prediction, low: 0, upper_bound: true }, b));
    case "allowance":
      return withUnit(rates.allowance(a, b));
    case "rate interval": {
      const interval = rates.interval({ ...prediction, low: b, high: c ?? 0 }, d ?? 0);
      return interval ? [interval.join(" .. "), rates.unitOf(a, d ?? 0)] : "";
    }
    case "rate change":
      return rates.change(prediction, { ...prediction, reject_ppm: b }, c ?? 0, c ?? 0).map(withUnit);
    case "bound":
      return rounding.rejects({ ...prediction, low: 0, upper_bound: true }, 0);
    case "confidence":
      return rounding.confidence({ ...prediction, high: b }) ?? "";
    case "yield":
      return rounding.goodShare(prediction);
    case "capability":
      return rounding.capability(a);
    case "hours":
      return rounding.hours(a);
    case "short":
      return rounding.short(a);
    case "tolerance":
      return rounding.tolerance(a);
    case "spread":
      return rounding.spread(a);
    case "need":
      return rounding.need(a, b);
    case "stock":
      return rounding.stockLimits(ends);
    case "size":
      return rounding.sizeLimits(ends);
    case "middle":
      return rounding.aboutMiddle(ends);
    default:
      throw new Error(`there is no figure ${figure}`);
  }
}

const table = new URL("../../services/internal/figures/testdata/rounding.json", import.meta.url);
const vectors: Vector[] = JSON.parse(readFileSync(table, "utf8"));

for (const vector of vectors) {
  test(`${vector.figure}: ${vector.name}`, () => {
    expect([written(vector)].flat().join(" ")).toBe(vector.want);
  });
}
