import { expect } from "@playwright/test";
import { addRow, cell, create, enter, open, test } from "./fixtures";

test("wear gives a requirement a life", async ({ designer: page }) => {
  await open(page, "four-plates/dimensions");
  await enter(page, "dimensions/h1", "size", "15 ±0.001");
  await page.getByRole("link", { name: "Service" }).click();
  await enter(page, "service", "life_hours", "1000");
  await addRow(page, "Service links", "rubbing", "h2", "wear", "", "-0.004 ±0.001");
  await expect(page.getByRole("region", { name: "height", exact: true })).toContainText(/first fails at 400 h.*rubbing−0.002 mm/);
  await enter(page, "service/links/rubbing", "replace_hours", "250");
  await expect(page.getByRole("region", { name: "height", exact: true })).toContainText("It holds for the whole life");
  await expect(page.getByRole("grid", { name: "Life" })).toContainText("400 h");
});

test("an allocation goes stale when its inputs change, and is applied as one change", async ({ server, designer, technologist }) => {
  await server.admin("PUT", "gearbox/members/designer", { role: "owner" });
  await open(designer, "gearbox/allocation");
  for (const box of ["Operation tolerances", "Allowed wear rates"]) await designer.getByLabel(box).check();
  await designer.getByRole("button", { name: "Allocate" }).click();
  const apply = designer.getByRole("button", { name: "Apply as one change" });
  await expect(apply).toBeEnabled();
  await expect(designer.getByRole("row", { name: /rate of front_wear/ })).toBeVisible();

  await open(technologist, "gearbox/process");
  await enter(technologist, "processes/route/cuts/S1", "tolerance", "0.3");
  await expect(designer.getByText("so it is stale")).toBeVisible();
  await expect(apply).toBeDisabled();

  await designer.getByRole("button", { name: "Allocate" }).click();
  await apply.click();
  await expect(technologist.getByLabel("Activity")).toContainText(/Least-cost allocation.*end_play 627 → 2,[56]\d\d ppm/);
  await expect(technologist.getByTestId("summary")).toContainText("Pass");
});

const pump = `tolchain: 1
dimensions: {seal: 10 ±0.03, ring: 50 ±0.05, other: 5 ±0.04}
service:
  life_hours: 20000
  links:
    seal_wear: {dimension: seal, per_1000_hours: -0.1 ±0, replace_hours: 3000}
    swelling: {dimension: seal, size: 0.6 ±0}
    ring_wear: {dimension: ring, per_1000_hours: 0.05 ±0, replace_hours: 7000}
requirements:
  face: {formula: seal, limits: ">= 9.5"}
  bore: {formula: ring, limits: "<= 50.5"}
  loose: {formula: other, limits: 5 ±0.05}
`;

test("no interval is said to keep every requirement while one fails that nothing wears", async ({ designer: page }) => {
  await create(page, "worn-pump", pump);
  await open(page, "worn-pump/service");
  await expect(page.getByRole("grid", { name: "Life" })).toContainText("9,000 h");
  await expect(page.getByRole("img", { name: "The chance of failure of the product against hours" })).toBeVisible();
  await open(page, "worn-pump/dimensions");
  await enter(page, "dimensions/other", "size", "5 ±0.1");
  await page.getByRole("link", { name: "Service" }).click();
  await expect(page.getByRole("grid", { name: "Life" })).toContainText("none was found; in the way: loose");
});

test("the cause is the link that moves it towards the limit, and a larger one the other way is not", async ({ designer: page }) => {
  await create(page, "worn-pump", pump.replace("0.6 ±0", "0.6..2").replace(", replace_hours: 3000", ""));
  await open(page, "worn-pump/service");
  const face = page.getByRole("region", { name: "face", exact: true });
  await expect(face).toContainText("seal_wear moves it furthest towards the requirement’s lower limit");
  await expect(face.getByRole("row").nth(1)).toContainText("seal_wear");
  await expect(face.getByRole("row").nth(2)).toContainText("swelling (away from it)");
});

test("the cheapest intervals are found from typed costs, and applied as one change", async ({ designer: page }) => {
  await create(page, "worn-pump", pump);
  await open(page, "worn-pump/service/overhaul");
  await page.getByRole("button", { name: "Find the intervals" }).click();
  await expect(page.getByRole("alert")).toContainText("no part has a cost of replacement");
  await enter(page, "service", "stop_cost", "1000");
  await enter(page, "service/links/seal_wear", "replace_cost", "100");
  await enter(page, "service/links/ring_wear", "replace_cost", "300");
  await expect(page.getByLabel("Activity")).toContainText("300");
  await page.getByRole("button", { name: "Find the intervals" }).click();
  await expect(page.locator("[data-spare=ring_wear]")).toContainText("7,000 h6,700 h");
  await page.getByRole("button", { name: "Apply as one change" }).click();
  await expect(cell(page, "service/links/seal_wear", "replace_hours")).toHaveText("6700");
  await expect(cell(page, "service/links/ring_wear", "replace_hours")).toHaveText("6700");
  await expect(page.getByLabel("Activity")).toContainText("Cheapest intervals");
  await cell(page, "service/links/seal_wear", "replace_hours").click();
  await page.keyboard.press("ControlOrMeta+z");
  await expect(cell(page, "service/links/seal_wear", "replace_hours")).toHaveText("3000");
  await expect(cell(page, "service/links/ring_wear", "replace_hours")).toHaveText("7000");
});

test("a strip-down gives a link its rate", async ({ designer: page }) => {
  await create(page, "worn-pump", pump);
  await open(page, "worn-pump/service/stripdowns");
  await addRow(page, "Strip-downs", "spring", "ring_wear", "2,000", "50.1, 50.2; 50.3 50.4 50.5", "50 ±0.05");
  const fit = page.getByRole("region", { name: "ring_wear" });
  await expect(fit).toContainText("only 5 parts");
  await expect(fit.getByRole("row", { name: "Mean rate" })).toContainText("0.15 mm0.05 … 0.25");
  await fit.getByRole("button", { name: "Use the fitted rate" }).click();
  await expect(fit).toContainText("The link takes this rate");
  await page.getByRole("link", { name: "Links and life" }).click();
  await expect(page.getByText("rest on a doubtful rate of ring_wear")).toBeVisible();
  await expect(page.getByRole("region", { name: "bore", exact: true })).toContainText(/first fails at 1,1\d\d h/);
});

test("allocation says which quality a surface needs", async ({ designer: page }) => {
  await create(page, "worn-pump", pump);
  await open(page, "worn-pump/service/quality");
  await addRow(page, "Service links", "rubbing", "other", "Ra", "0.8..1.6", "0.0001", "2", "5");
  await expect(page.getByRole("region", { name: "loose", exact: true })).toContainText("It first fails at 6,250 h");
  await page.getByRole("link", { name: "Allocation" }).click();
  await page.getByLabel("Allowed wear rates and surface quality").check();
  await page.getByRole("button", { name: "Allocate" }).click();
  await expect(page.getByRole("row", { name: /greatest Ra of rubbing/ })).toBeVisible();
});
