import { expect } from "@playwright/test";
import { cell, enter, open, test } from "./fixtures";

test("an inspector records and undoes a batch, and is offered nothing else", async ({ server, designer, technologist: page }) => {
  await open(designer, "gearbox/settings");
  await server.admin("PUT", "gearbox/members/technologist", { role: "inspector" });
  await expect(designer.locator("main")).toContainText("records measurements and builds");

  await open(page, "gearbox/dimensions");
  await expect(page.getByLabel("What is open")).toContainText("You are an inspector here");
  await expect(cell(page, "dimensions/collar", "size")).toHaveClass(/computed/);
  await expect(page.locator('tr[data-path="+"]')).toHaveCount(0);

  await open(page, "gearbox/import");
  await expect(page.getByRole("link", { name: "Model file" })).toHaveCount(0);
  const buffer = Buffer.from("Serial,seat\n001,20.01\n002,19.98\n003,20.03\n");
  await page.locator("input[type=file]").setInputFiles({ name: "cmm.csv", mimeType: "text/csv", buffer });
  await page.getByLabel("Units, if it names none").selectOption("mm"); // A correction is remembered as a layout.
  await page.getByLabel("Gauge accuracy, mm").fill("0.002");
  await page.keyboard.press("Tab");
  await page.getByRole("button", { name: "Record 1 characteristic" }).click();
  const batch = "measurements/seat_batch";
  await expect(cell(page, batch, "made_with")).toHaveClass(/computed/);
  await page.getByRole("link", { name: "Gauge and pieces" }).click();
  await expect(cell(page, batch, "accuracy")).toHaveText("0.002");
  await enter(page, batch, "accuracy", "0.004");
  await open(designer, "gearbox/measurements/gauge");
  await expect(cell(designer, batch, "accuracy")).toHaveText("0.004");
  await expect(page.getByRole("link", { name: "List them" })).toHaveAttribute("href", "/projects/gearbox/pieces?batch=seat_batch");

  await page.locator("button.undo").click();
  await expect(cell(designer, batch, "accuracy")).toHaveText("0.002");
  await page.locator("button.undo").click();
  await expect(cell(designer, batch, "accuracy")).toHaveCount(0);

  for (const serial of ["004", "005"]) await server.admin("POST", "gearbox/readings", { readings: [{ serial, size: "seat", value: 20 }] });
  await expect(page.getByLabel("Activity")).toContainText("serials + 005");
});
