import { expect } from "@playwright/test";
import { addRow, cell, create, enter, expectOnly, open, test } from "./fixtures";

const pin = `tolchain: 1
parts: {pin: {faces: {A: left, B: right}}}
dimensions:
  length: {size: 40 ±0.05, from: pin.A, to: pin.B}
requirements:
  reach: {formula: length, limits: 40 ±0.05}
processes:
  route:
    part: pin
    blank: {Z1: {from: A, to: B, tolerance: 1}}
    cuts:
      S2: {op: 20, surface: B, datum: A, tolerance: 0.1, min_stock: 0.5}
      S3: {op: 40, surface: B, datum: A, tolerance: 0.04, min_stock: 0.1}
`;

const ring = `tolchain: 1
parts: {ring: {faces: {rim: outside, hole: bore}, diameters: {rim: outer, hole: inner}}}
dimensions:
  outer: 100 ±0.1
  inner: 40 ±0.1
  runout: {size: 0..0.1, direction: radial, from: ring.hole, to: ring.rim}
processes:
  route:
    part: ring
    direction: radial
    diameter_tolerances: {rim: 1, hole: 2}
    blank: {Z1: {from: rim, to: hole, tolerance: 0.12}}
    cuts:
      R1: {op: 10, step: 1, surface: hole, datum: rim, tolerance: 0.05, min_stock: 1}
      R2: {op: 10, step: 2, surface: rim, datum: rim, tolerance: 0.05, min_stock: 0.5, max_stock: 1.1}
`;

test("a face is carburised and plated on screen", async ({ technologist: page }) => {
  await create(page, "pin", pin);
  await open(page, "pin/process/route?columns=Treatments");
  await addRow(page, "Treatments", "H1", "30", "", "B", "", "0.8..1", "0.6..1");
  await expectOnly(page.locator(".notice.fail"), "As little as 0.56 may be left of the layer H1, and 0.6 must be");
  await expect(page.locator('.tolerance-chart [data-row="H1"]')).toContainText("layer 0.8 … 1✕ remains 0.56 … 0.9 (0.6 … 1)");
  await enter(page, "processes/route/cuts/H1", "remains", "0.5..1");
  await expect(page.getByRole("region", { name: "Hardened layers" })).toContainText(/H1.*Pass.*0\.56 … 0\.9/);

  await addRow(page, "Treatments", "P1", "50", "", "Q", "0.02..0.04");
  await expect(page.getByRole("alert")).toContainText("the surface Q of P1 is neither in the blank nor made by a cut");
  await enter(page, "processes/route/cuts/P1", "surface", "B");
  await expect(page.getByRole("region", { name: "Operation sizes" })).toContainText("39.99 −0.04");
  await expect(page.locator(".tolerance-chart rect.coat")).toBeVisible();

  await page.getByRole("link", { name: "Cuts", exact: true }).click();
  await enter(page, "processes/route/cuts/S3", "max_stock", "0.2");
  await expectOnly(page.locator(".notice.fail"), "The stock of S3 can reach 0.24, which is above its max_stock of 0.2");
  await expect(page.locator('.tolerance-chart [data-row="S3"]')).toContainText("✕ stock 0.1 … 0.24 (≤ 0.2)");
  await expect(page.locator(".tolerance-chart rect.stock.fail")).toHaveCount(1);
  await open(page, "pin");
  await expect(page.locator("main")).toContainText("The stock of S3 can reach 0.24");
  await open(page, "pin/requirements/reach?view=made");
  await expect(page.locator('tr[data-path="processes/route/cuts/P1"]')).toContainText("0.02 … 0.04");
});

test("errors build a tolerance, and a setup error joins the chain", async ({ technologist: page }) => {
  await create(page, "pin", pin);
  await open(page, "pin/process/route?columns=Errors");
  await enter(page, "processes/route/cuts/S3", "errors.wear", "0.05");
  await enter(page, "processes/route/cuts/S3", "errors.heat", "0.01");
  await expectOnly(page.locator(".notice.fail"), "The errors of S3 add up to 0.06, which is above its tolerance of 0.04");
  await enter(page, "processes/route/cuts/S3", "tolerance", "");
  const length = page.locator('.tolerance-chart [data-row="length"]');
  await expect(length).toContainText("✓ needs 0.06 of 0.1");

  await enter(page, "processes/route", "setup_errors.40", "0.08");
  await expect(length).toContainText("✕ needs 0.14 of 0.1");
  await expectOnly(page.locator(".notice.fail"), "together with the setup error of op 40");
  await enter(page, "processes/route", "method", "statistical");
  await expect(length).toContainText("✓ needs 0.1 of 0.1");
  await expectOnly(page.locator(".notice.warning"), "about 0.27 % of parts");
});

test("one chucking holds a runout, and allocation holds a greatest stock", async ({ technologist: page }) => {
  await create(page, "ring", ring);
  await open(page, "ring/process/route");
  const runout = page.locator('.tolerance-chart [data-row="runout"]');
  await expect(runout).toContainText("✕ needs 0.14143 of 0.1");
  await page.getByRole("button", { name: "Op 10 is one chucking" }).click();
  await expect(runout).toContainText("✓ needs 0 of 0.1");
  await expect(cell(page, "processes/route", "setup_errors.10")).toHaveText("0.05");
  await expectOnly(page.locator(".notice.fail"), "The stock of R2 can reach 1.2");

  await open(page, "ring/allocation");
  await page.getByLabel("Operation tolerances").check();
  await page.getByLabel("Drawing tolerances").uncheck();
  await page.getByRole("button", { name: "Allocate", exact: true }).click();
  await page.getByRole("button", { name: /^Apply/ }).click();
  await open(page, "ring/process/route");
  await expect(cell(page, "processes/route", "diameter_tolerances")).toContainText("rim: 0.8;");
  await expect(page.locator(".notice.fail")).toHaveCount(0);
});

test("a datum that is held on a point cannot orient the part", async ({ technologist: page }) => {
  await open(page, "flange/process/tilts");
  await enter(page, "processes/tilts", "supports", "front: point");
  await expectOnly(page.locator(".notice.fail"), "The datum front of g1 is held as a point or a short cylinder");
  await enter(page, "processes/tilts", "supports", "front: plane");
  await expect(page.locator(".notice.fail")).toHaveCount(0);
});

test("two cuts are correlated on screen, and a statistical plan counts that", async ({ designer: page }) => {
  const statistical = pin.replace("part: pin", "part: pin\n    method: statistical");
  await create(page, "pin", statistical);
  await open(page, "pin/process/route");
  const stocks = page.getByRole("region", { name: "Stocks" });
  await expect(stocks).toContainText("0.1 … 0.20771"); // √(0.1² + 0.04²) above the least.
  await open(page, "pin/dimensions");
  await page.getByRole("link", { name: "Correlations" }).click();
  await addRow(page, "Correlations", "tool", "route.S2", "route.S3", "1");
  await expect(cell(page, "correlations/tool", "r")).toHaveText("1");
  await page.getByRole("link", { name: "Process", exact: true }).click();
  await expect(stocks).toContainText("0.1 … 0.16"); // They move together, so only 0.1 − 0.04 is left.
});

test("the datums of the fewest passes are found and applied", async ({ technologist: page }) => {
  await open(page, "shimmed-gearbox/process/lengths?columns=Details");
  await enter(page, "processes/lengths/cuts/S4", "pass_depth", "2.75");
  await expect(page.getByRole("region", { name: "Stocks" }).getByRole("row", { name: /^turn S4/ })).toContainText(/2\.82.*2S1/);
  const datums = page.getByRole("region", { name: "Choice of datums" });
  await datums.getByLabel("Aim").selectOption("passes");
  await datums.getByRole("button", { name: "Find the best plan" }).click();
  await expect(datums.getByRole("row", { name: /^Passes, in all/ })).toHaveText("Passes, in all98");
  await datums.getByRole("button", { name: "Apply the proposed plan" }).click();
  await page.getByRole("link", { name: "Cuts", exact: true }).click();
  await expect(cell(page, "processes/lengths/cuts/S4", "datum")).not.toHaveText("B");
});
