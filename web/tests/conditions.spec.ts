import { expect } from "@playwright/test";
import { addRow, create, enter, open, test } from "./fixtures";

const model = `tolchain: 1
dimensions:
  bore: 200.2 ±0.03
  span: {size: 200 ±0.03, from: shaft.front, to: shaft.rear}
requirements:
  play: {formula: bore - span, limits: 0.1..0.3}
`;

test("a condition is set up with no file, and a requirement is judged in it by its own limits", async ({ designer: page }) => {
  await create(page, "box", model);
  await open(page, "box/conditions");
  await addRow(page, "Conditions", "cold", "-25");
  const matrix = page.getByRole("table", { name: "Requirements by conditions" });
  await expect(matrix.getByRole("img", { name: "Has a note" })).toHaveAttribute("title", /bore belongs to no part/);

  await page.getByRole("link", { name: "Materials" }).click();
  await enter(page, "dimensions/bore", "part", "housing");
  await enter(page, "parts/housing", "material", "alu");
  await enter(page, "parts/shaft", "expansion", "11.5");
  await page.getByRole("link", { name: "Overview" }).click();
  await expect(matrix.getByRole("cell").last()).toHaveText("✕ Fail−0.064 mm");
  await expect(page.getByTestId("summary")).toContainText("Fail");
  await expect(page.getByTestId("summary")).toContainText("rejects, all conditions");

  await matrix.getByRole("link", { name: "Fail" }).click();
  const cold = page.locator('[data-view="cold"]');
  await expect(cold).toContainText("−0.207 housing at −25 °C (23·10⁻⁶/K)");
  await expect(page.getByTestId("worst-case")).toContainText("0.036");
  await enter(page, "requirements/play", "limits_in.cold", ">= 0.03");
  await expect(cold).toContainText("Pass");
  await expect(page.locator(".activity")).toContainText("play in cold");

  await page.getByRole("link", { name: "Conditions" }).click();
  await enter(page, "conditions/cold", "temperature", "housing: -25; shaft: 20");
  await expect(matrix.getByRole("cell").last()).toContainText("Fail");
  await enter(page, "conditions/cold", "id", "winter");
  await enter(page, "conditions/winter", "temperature", "-20");
  await expect(matrix.getByRole("cell").last()).toContainText("Pass");
});

test("a parameter carries its unit into a formula, and a sum of unlike units is named", async ({ designer: page }) => {
  await create(page, "box", `${model}conditions: {running: {hours: 0}}\n`);
  await open(page, "box/conditions/parameters");
  await addRow(page, "Parameters", "load", "0 N");
  await addRow(page, "Parameters", "stiffness", "40 kN/mm");
  await open(page, "box/conditions");
  await enter(page, "conditions/running", "set", "load: 2 ±0.2 kN");
  await page.getByRole("link", { name: "Requirements", exact: true }).click();
  await enter(page, "requirements/play", "formula", "bore - span - load");
  await page.getByRole("link", { name: "Error" }).click();
  await expect(page.getByRole("alert")).toContainText('"bore" is in mm and "- load" is in N');
  await enter(page, "requirements/play", "formula", "bore - span - load/stiffness");
  await expect(page.locator('[data-view="running"]')).toContainText("−0.05 load at 2 kN");
});
