import { expect } from "@playwright/test";
import { open, test } from "./fixtures";

test("a shaft that is over its limit gets a concession, and its batch is traced", async ({ designer, technologist: page }) => {
  await open(page, "numbered-gearboxes/pieces");
  await page.getByRole("link", { name: "Ask for a concession" }).click();
  await page.getByLabel("Serial").fill("S30");
  await page.getByLabel("Size").selectOption("journal");
  await page.getByLabel("Amount").fill("0,003");
  await page.getByRole("button", { name: "Try it" }).click();
  await expect(page.locator(".piece-strip")).toContainText("25.018 mm 0.003 mm over");
  await page.getByRole("checkbox", { name: "F14" }).check();
  await page.getByLabel("Reason").fill("That bore is large");
  await page.getByRole("button", { name: "Record the value and ask for approval" }).click();
  await expect(page.getByRole("heading", { name: "The decision on shaft.S30: use only with front.F14." })).toBeVisible();

  await open(designer, "numbered-gearboxes/proposals/1/review");
  await expect(designer.getByRole("region", { name: "Requirements that it touches" })).toContainText("Interference");
  await designer.getByRole("button", { name: "Approve" }).click();
  await designer.getByRole("button", { name: "Merge" }).click();
  await expect(designer.locator(".heading .badge")).toHaveText("Merged");

  await open(page, "numbered-gearboxes/pieces");
  await page.getByLabel("Serial or unit").fill("S30");
  await page.keyboard.press("Enter");
  await expect(page.locator(".concessions")).toContainText(/That bore is large.*asked by technologist.*Approved by designer/);

  await open(page, "numbered-gearboxes/pieces/shaft.S01");
  await page.getByRole("link", { name: "collars" }).click();
  await page.getByRole("link", { name: "Units 6" }).click();
  await expect(page.locator("table.list tbody tr")).toHaveCount(6);
  await expect(page.locator("table.list tbody")).toContainText("GB-1003");
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "↓ XLSX" }).click();
  expect((await download).suggestedFilename()).toMatch(/trace.*\.xlsx$/);
});
