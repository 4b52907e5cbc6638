import { expect, type Page } from "@playwright/test";
import { open, test } from "./fixtures";

/** Types as a bar-code scanner does, into whatever has the focus. */
function scan(page: Page, ...serials: string[]) {
  return page.keyboard.type(serials.map((serial) => `${serial}\n`).join(""));
}

test("a fitter scans a unit, records it, and has the next one's scans kept meanwhile", async ({ technologist: page }) => {
  await open(page, "numbered-gearboxes/bench");
  const input = page.getByLabel("Serial of a piece");
  const serials = page.locator(".tile > b");
  await expect(input).toBeFocused();
  await scan(page, "H07", "a,b", "S07", "F07", "R07");
  await expect(serials).toHaveText(["H07", "a,b", "S07", "F07", "R07"]);
  await expect(page.locator(".unit-verdict")).toHaveText("! Check the marked scan");
  await expect(page.getByRole("button", { name: "Record the unit" })).toBeDisabled();

  await page.getByRole("button", { name: "Take a,b off the bench" }).click();
  await expect(input).toBeFocused();
  await expect(page.locator(".unit-verdict")).toHaveText("✓ This unit will work");
  await expect(page.locator(".take")).toContainText("Take 2 mm");
  await expect(page.getByRole("region", { name: "End play" })).toContainText("Full load in summer0.202 … 0.235");

  await page.getByRole("button", { name: "2.2", exact: true }).click();
  await expect(page.locator(".unit-verdict")).toHaveText("✕ This unit fails");
  await page.getByRole("button", { name: "2", exact: true }).click();
  await page.getByLabel("Serial of the unit").click();
  await scan(page, "GB-1007", "0,21");
  await expect(page.getByText("Outside the predicted range")).toBeVisible();

  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route("**/builds?", async (route) => {
    await held;
    await route.continue();
  });
  await page.getByRole("button", { name: "Record the unit" }).click();
  await scan(page, "H08", "S07");
  await expect(page.getByText("These wait for the next unit: H08, S07")).toBeVisible();
  release();
  await expect(serials).toHaveText(["H08", "S07"]);
  await expect(page.locator(".tile.faulty")).toContainText("S07 is already in the build GB-1007");

  await page.getByRole("link", { name: "Predicted and measured" }).click();
  await expect(page.getByText("Values outside the predicted worst case: 1 of 7.")).toBeVisible();
  await page.getByRole("link", { name: "Units", exact: true }).click();
  await page.getByLabel("Find a build").fill("r07");
  await expect(page.locator(".build-list tbody tr")).toHaveCount(1);
  await page.getByRole("table", { name: "Builds" }).getByRole("link", { name: "GB-1007" }).click();
  await expect(page.getByLabel("Shim thickness, as built")).toHaveValue("2");
  await page.getByLabel("End play, measured").fill("0.3");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.locator(".figure", { hasText: "Measured" })).toContainText("✕ Fail");
});

test("a piece without a concession cannot be recorded, and a later scan takes its place", async ({ technologist: page }) => {
  await open(page, "numbered-gearboxes/bench?serials=H07,S11,F14,R07");
  await expect(page.locator(".unit-verdict")).toHaveText("✕ A piece may not be used");
  await expect(page.getByRole("button", { name: "Record the unit" })).toBeDisabled();
  await scan(page, "S08");
  await expect(page.locator('.tile[data-state="replaced"]')).toContainText("S11");
  await expect(page.getByRole("button", { name: "Record the unit" })).toBeEnabled();
  await page.getByLabel("End play, measured").fill("0.3");
  await expect(page.locator(".unit-verdict")).toHaveText("✕ This unit fails");
});
