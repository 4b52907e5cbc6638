import { expect } from "@playwright/test";
import { create, enter, open, test } from "./fixtures";

const stack = `
tolchain: 1
dimensions: {a: 1.5 ±0.524, b: 10 ±0.300006, c: 0.3 ±0.1, x: 0 ±0.03, y: 0 ±0.04}
requirements:
  wide: {formula: a, limits: 0.9..2.02}
  barely: {formula: b, limits: 10 ±0.3, method: statistical}
  shifted: {formula: c, limits: 0.1..0.3}
  miss: {formula: "sqrt(x^2 + y^2)", limits: 0..0.04}
`;

const inches = `
tolchain: 1
units: in
dimensions:
  first: {size: 1 ±0.00025, from: p.A, to: p.B}
processes:
  route:
    part: p
    cuts:
      S1: {op: 10, surface: B, datum: A, tolerance: 0.0005}
`;

test("a requirement's figures and its note agree with its verdict", async ({ designer: page }) => {
  await create(page, "stack", stack);
  const note = page.locator(".notice.fail");

  await test.step("a short worst case is exact", async () => {
    await open(page, "stack/requirements/wide");
    await expect(page.getByTestId("worst-case")).toHaveText("0.976 … 2.024 mm");
    await expect(note).toContainText("goes up to 2.024 mm, where the limit is 2.02.");
  });

  await test.step("a rate that barely fails is above the allowed one", async () => {
    await open(page, "stack/requirements/barely");
    await expect(note).toContainText("2,700.3 ppm are rejected, where 2,700 ppm are allowed.");
    await expect(page.locator(".strip")).toContainText("Cpk 0.99");
  });

  await test.step("a spread that equals the limits can be centred", async () => {
    await open(page, "stack/requirements/shifted");
    await expect(note).toContainText("so it is off centre");
    await enter(page, "requirements/shifted", "limits", "0.1..0.2999");
    await expect(note).toContainText("It spreads over 0.200 mm and the limits are 0.1999 apart");
  });

  await test.step("a distance is judged by its upper limit alone", async () => {
    await open(page, "stack/requirements/miss");
    await expect(note).toHaveText("Fail The worst case goes up to 0.0500 mm, where the limit is 0.04.");
  });
});

test("an operation size in inches loses no digit", async ({ designer: page }) => {
  await create(page, "inches", inches);
  await open(page, "inches/process");
  await expect(page.locator('.tolerance-chart [data-row="S1"]')).toContainText("1 ±0.00025");
  await expect(page.getByRole("region", { name: "Operation sizes" })).toContainText("0.99975 … 1.00025");
});
