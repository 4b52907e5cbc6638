import { expect } from "@playwright/test";
import { cell, create, enter, open, test } from "./fixtures";

test("the example STEP file leads to a named requirement, a drafted plan and a report to sign", async ({ designer: page }) => {
  await page.getByLabel("Start from").selectOption("file");
  await page.getByRole("button", { name: "A STEP assembly" }).click();
  await page.getByRole("button", { name: "Create" }).click();
  for (const [end, part, face] of [
    ["First face", "Pulley", "7: plane at z = 38"],
    ["Second face", "Collar", "1: plane at z = 38.5"],
  ]) {
    const chooser = page.getByRole("group", { name: end });
    await chooser.getByRole("combobox").first().selectOption({ label: part });
    await chooser.getByLabel("Face", { exact: true }).selectOption({ label: face });
  }
  const add = page.getByRole("button", { name: "Add the requirement" });
  await expect(add).toBeInViewport();
  await page.getByLabel("Name", { exact: true }).fill("End play");
  await add.click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("End play");
  await expect(page.getByTestId("worst-case")).toContainText("0.400 … 0.800");
  await expect(page.getByText("To get a verdict and a reject rate")).toBeVisible();

  await page.getByRole("link", { name: "Process", exact: true }).click();
  await enter(page, "+", "part", "Axle");
  await page.getByRole("link", { name: "Open ›" }).click();
  await page.getByRole("button", { name: "Make it a plan in z" }).click();
  await page.getByRole("button", { name: "Draft a cut for each dimension" }).click();
  await expect(page.locator("main .subtitle")).toContainText("Pass");

  await page.getByRole("link", { name: "Baselines" }).click();
  await page.getByLabel("Name", { exact: true }).fill("Issue A");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("link", { name: "Report to sign" })).toHaveAttribute("href", /report\?baseline=1&format=pdf/);
});

test("an inspection file alone starts a project, and gives it its dimensions", async ({ designer: page }) => {
  const dfq = ["K0100 1", "K1001 P", "K2001/1 1", "K2002/1 Bore", "K2110/1 19.9", "K2111/1 20.1", "K2142/1 mm", "20.01", "19.98", "20.03"];
  await page.getByLabel("Start from").selectOption("file");
  await page.locator("input[type=file]").setInputFiles({ name: "bores.dfq", mimeType: "text/plain", buffer: Buffer.from(dfq.join("\n")) });
  await page.getByRole("button", { name: "Create" }).click();
  await page.getByRole("button", { name: "Add 1 dimension with the file's limits" }).click();
  await page.getByRole("button", { name: "Record 1 characteristic" }).click();
  await expect(page.getByRole("region", { name: "d1" }).getByRole("row", { name: "All 3 20.007 0.0252 1.32" })).toBeVisible();
});

const model = `tolchain: 1
parts: {housing: {material: aluminium}, shaft: {material: steel, features: {end: {plane: Ø20}}}}
dimensions:
  bore: {size: 52, from: housing.A, to: housing.B}
  collar: {size: 50 ±0.05, from: shaft.A, to: shaft.B, name: Collar width}
requirements:
  gap: {formula: bore - collar, limits: 1..3}
conditions:
  hot: {temperature: {housing: 80.123456789, shaft: 95.123456789}, name: Full load in a hot summer}
processes:
  route: {part: shaft, setup_errors: {10: 0.02}, cuts: {S1: {op: 10, surface: B, datum: A, tolerance: 0.05}}}
measurements:
  collars: {of: collar, serials: [S1, S2, S3], values: [50.01, 49.99, 50.07]}
`;

test("rare fields are on the screen, and a viewer's forms are locked", async ({ designer: page, technologist: viewer, server }) => {
  await create(page, "m", model);
  await open(page, "m/dimensions/details");
  await enter(page, "dimensions/bore", "general", "ISO 2768-m");
  await page.getByRole("link", { name: "Features" }).click();
  await enter(page, "parts/shaft", "standard", "iso");
  await expect(cell(page, "parts/shaft", "standard")).toHaveText("ISO");
  await page.getByRole("link", { name: "Process", exact: true }).click();
  await enter(page, "processes/route", "distribution", "uniform");
  await expect
    .poll(() => page.evaluate(async () => (await fetch("/api/v1/projects/m/model")).json()))
    .toMatchObject({ parts: { shaft: { standard: "iso" } }, processes: { route: { distribution: "uniform" } } });

  await page.getByRole("link", { name: "Conditions" }).click();
  const temperatures = cell(page, "conditions/hot", "temperature").locator("div");
  expect(await temperatures.evaluate((shown) => shown.scrollWidth - shown.clientWidth)).toBe(0);
  await page.getByRole("link", { name: "Measurements", exact: true }).click();
  await expect(cell(page, "measurements/collars", "of")).toHaveText("Collar width collar");
  await page.getByRole("link", { name: "Show these pieces" }).click();
  await expect(page.locator("main tbody tr")).toHaveText([/S3/]);

  await server.admin("PUT", "m/members/technologist", { role: "viewer" });
  await open(viewer, "m/requirements/gap");
  await expect(viewer.getByTestId("worst-case")).toContainText(/1.650* … 2.350*/);
  await expect(viewer.getByLabel("At assembly")).toBeDisabled();
});
