import "../../testing/environment";
import { expect, test } from "@playwright/test";
import type { Fields } from "../../api/types";
import { draftCuts, drawnOn } from "./draft";

test("a draft cuts each surface once, from one that is already there, and only for the part's own dimensions", () => {
  const dimensions = new Map<string, Fields>([
    ["seat", { size: "20 ±0.1", from: "shaft.A", to: "shaft.B" }],
    ["end", { size: "30 ±0.1", from: "shaft.D", to: "shaft.C" }],
    ["whole", { size: "(100)", from: "shaft.A", to: "shaft.D" }],
    ["collar", { size: "50 ±0.1", from: "shaft.B", to: "shaft.C" }],
    ["other", { size: "5 ±0.1", from: "shaft2.A", to: "shaft2.E" }],
  ]);
  expect(draftCuts(drawnOn("shaft", dimensions))).toEqual([
    { surface: "B", datum: "A" },
    { surface: "C", datum: "B" },
    { surface: "D", datum: "C" },
  ]);
});
