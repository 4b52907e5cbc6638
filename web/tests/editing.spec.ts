import { expect } from "@playwright/test";
import { addRow, begin, cell, enter, open, paste, test } from "./fixtures";

test("a model is built from nothing, with no YAML", async ({ designer: page }) => {
  await page.getByLabel("Name").fill("Gear <b>box</b>");
  await page.getByRole("button", { name: "Create" }).click();
  await expect(page.locator(".title")).toHaveText("Gear <b>box</b>");
  await page.getByRole("link", { name: "Enter the dimensions" }).click();
  await addRow(page, "Dimensions", "slot", "40.3 +0.1/0", "", "", "case.left", "case.right");
  await cell(page, "+", "id").click();
  await paste(page, "gear\t38 h9\tgear.left\tgear.right\r\n__proto__\t2 -0,04\twasher.left\twasher.right\r\n");
  await expect(page.locator('tr[data-path="dimensions/gear"]')).toContainText("37.938");
  await enter(page, "dimensions/__proto__", "id", "washer");

  await page.getByRole("link", { name: "Assembly" }).click();
  await addRow(page, "Joints", "", "case.left", "gear.left");
  for (const surface of ["washer.right", "case.right"]) await page.getByRole("button", { name: surface }).click();
  await page.getByLabel("Id", { exact: true }).fill("play");
  await page.getByLabel("Limits").fill("0.25..0.6");
  await page.getByRole("button", { name: "Add", exact: true }).click();
  await expect(page.getByRole("alert")).toContainText("there is no path in x");
  await addRow(page, "Joints", "", "gear.right", "washer.left");
  await expect(page.locator(".stack-link")).toHaveCount(4);
  await page.getByRole("link", { name: "Graph" }).click();
  await expect(page.locator(".edge.lit")).toHaveCount(6);

  await page.getByRole("link", { name: "Open its results" }).click();
  await expect(page.getByTestId("worst-case")).toHaveText("0.300 … 0.502 mm");

  await open(page, "gear-b-box-b/dimensions/scatter");
  await begin(page, "dimensions/slot", "distribution", "uni");
  await page.getByRole("button", { name: "uniform" }).click();
  await page.getByRole("link", { name: "Correlations" }).click();
  await addRow(page, "Correlations", "", "gear", "washer", "0,5");
  await expect(page.getByLabel("Activity")).toContainText("added correlation c1");
  await open(page, "gear-b-box-b/requirements/play");
  await expect(page.locator(".strip")).toContainText(/σ 0.0325.*convolution/);
});

test("bad input is explained and kept", async ({ designer: page }) => {
  await open(page, "four-plates/dimensions");
  await begin(page, "dimensions/h1", "size", "15 H");
  await expect(page.locator(".popover")).toContainText('has no grade; try "15 H7"');
  await page.keyboard.press("Enter");
  await expect(page.locator(".cell-input")).toHaveValue("15 H");
  await page.keyboard.press("Escape");
  await expect(cell(page, "dimensions/h1", "size")).toHaveText("15 ±0.009");

  await cell(page, "dimensions/h3", "size").click();
  await paste(page, "15 ±0.001\n5.95-6.05");
  await expect(page.getByRole("alert")).toContainText("dimensions › h4 › Size");
  await enter(page, "dimensions/h4", "size", "5.95..6.05");
  await expect(page.getByLabel("Activity")).toContainText(/15 ±0.001.*5.95\.\.6.05/);
  await expect(page.getByRole("alert")).toHaveCount(0);

  await page.keyboard.press("ControlOrMeta+Z");
  await expect(page.getByLabel("Activity")).toContainText("took back revision");
  for (const id of ["h3", "h4"]) await expect(cell(page, `dimensions/${id}`, "size")).toHaveText("15 ±0.009");
});

test("the keyboard moves and edits as in a spreadsheet", async ({ designer: page }) => {
  await open(page, "four-plates/dimensions");
  await page.getByRole("grid").focus();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("16 +0.1\n17 h7\n");
  await expect(page.locator('tr[data-path="dimensions/h1"]')).toContainText("16.1");
  await expect(page.locator('tr[data-path="dimensions/h2"]')).toContainText("16.982");
});

test("the hinge is mended by one nominal", async ({ designer: page }) => {
  await open(page, "oven-door-hinge/requirements/opening");
  await expect(page.locator(".subtitle")).toContainText("Fail");
  await page.getByRole("button", { name: "Find nominals" }).click();
  await expect(page.getByRole("row", { name: /^Seat of the stop along y seat_y.*Apply/ })).toContainText(
    "Pivot to stop, along y rise: pass → fail",
  );
  await page.getByRole("button", { name: "Apply the change of lever_bend" }).click();
  await expect(page.locator(".subtitle")).toContainText("Pass");
  await page.getByRole("button", { name: "Run" }).click();
  await expect(page.getByRole("region", { name: "Monte Carlo" })).toContainText("< 3 ppm");
});

test("one's own write that lands while the next is typed is no conflict", async ({ designer: page }) => {
  await open(page, "four-plates/dimensions");
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route("**/model?*", async (route) => {
    await held;
    await route.continue();
  });
  await addRow(page, "Dimensions", "shim", "1 ±0.1");
  await begin(page, "dimensions/shim", "name", "Brass");
  release();
  await expect(page.getByLabel("Activity")).toContainText("added dimension shim");
  await expect(page.getByLabel("Connection")).toHaveText("Live");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Activity")).toContainText("shim name → Brass");
});
