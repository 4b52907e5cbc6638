import { expect } from "@playwright/test";
import { addRow, enter, open, test } from "./fixtures";

test("the technologist changes one datum, and the designer sees the yield fall", async ({ designer, technologist }) => {
  for (const page of [designer, technologist]) {
    await expect(page.locator("tbody a").first()).toHaveText("Gearbox input shaft");
    await page.locator("tbody a").first().click();
  }
  await designer.getByRole("link", { name: "End play end_play", exact: true }).click();
  const made = designer.locator('[data-view="As made"]');
  await expect(made).toContainText(/Pass.*464 ppm/);

  await technologist.getByRole("link", { name: "Process", exact: true }).click();
  await enter(technologist, "processes/route/cuts/S5", "datum", "A");

  await expect(made).toContainText(/Fail.*4,678 ppm/);
  await expect(designer.locator('[data-view="As drawn"]')).toContainText("627 ppm");
  await expect(designer.locator(".reasons")).toContainText(/S5 cuts C from A and not from B.*Last changed by technologist/);
  await expect(designer.getByLabel("Activity")).toContainText(/technologist.*cut S5 datum B → A.*end_play as made 464 → 4,678 ppm/);
  await expect(technologist.locator('.tolerance-chart [data-row="collar"]')).toContainText("needs 0.28 of 0.1");
  await expect(technologist.locator(".tolerance-chart .cut.lit")).toHaveCount(2);

  await technologist.getByLabel("Aim").selectOption("stock");
  await technologist.getByRole("button", { name: "Find the best plan" }).click();
  await expect(technologist.getByRole("row", { name: "Datum of S5 A B" })).toBeVisible();
  await technologist.getByRole("button", { name: "Apply the proposed plan" }).click();
  await expect(made).toContainText("464 ppm");
});

test("a plan is built on screen, and measurements feed the yield", async ({ technologist: page }) => {
  await open(page, "gearbox/process/-");
  await addRow(page, "Plans", "boring", "housing");
  await page.locator("main").getByRole("link", { name: "boring", exact: true }).click();
  await expect(page.locator(".empty")).toContainText("The plan is empty. It has to make these dimensions:Depth of the housing");
  await addRow(page, "Blank", "", "left", "right", "", "sand casting");
  await addRow(page, "Cuts", "", "10", "", "right", "left", "", "milling");
  await expect(page.getByRole("alert")).toContainText("needs to know which way that looks");
  await enter(page, "parts/housing", "faces", "left: right; right: left");
  await enter(page, "processes/boring/cuts/S1", "min_stock", "1.5");
  await expect(page.locator('.tolerance-chart [data-row="S1"]')).toContainText("80.3 ±0.07stock 1.58 … 3.62");

  await page.getByRole("link", { name: "Measurements" }).click();
  await page.getByLabel("Dimension or cut").fill("route.S5");
  await page.getByLabel("Values, typed or pasted").fill("50,010\n50,020\n50,030\n");
  await page.getByRole("button", { name: "Record" }).click();
  await expect(page.getByRole("region", { name: "route.S5" })).toContainText(/All350.02000.011.33.*0.66.*only 3 parts/);
  await expect(page.getByLabel("Activity")).toContainText(/recorded measurement batch1.*end_play as made/);
});
