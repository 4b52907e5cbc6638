import { expect, test } from "@playwright/test";
import type { Result } from "../api/types";
import { sensitivityOf } from "./sensitivity";

const result = { worst_case: { min: 9.9, max: 10.1 } } as Result;

test("a sensitivity that is only rounding noise is zero", () => {
  expect(sensitivityOf({ sensitivity: 1.1e-13, min: 4.9, max: 5.1 }, result)).toBe(0);
  expect(sensitivityOf({ sensitivity: Math.cos(Math.PI / 2), min: 4.9, max: 5.1 }, {})).toBe(0);
});

test("a sensitivity that is tiny only by its units, or belongs to an exact size, is kept", () => {
  expect(sensitivityOf({ sensitivity: 5e-12, min: 2e11, max: 2.2e11 }, result)).toBe(5e-12);
  expect(sensitivityOf({ sensitivity: -1, min: 5, max: 5 }, result)).toBe(-1);
});
