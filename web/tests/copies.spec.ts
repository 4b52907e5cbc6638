import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { cell, enter, open, test } from "./fixtures";

test("a baseline is copied from its overview, and the copy says where it came from", async ({ designer: page, server }) => {
  await server.admin("POST", "gearbox/baselines", { name: "Issue A" });
  await open(page, "gearbox/baselines/1");
  await page.getByRole("button", { name: "Copy…" }).click();
  const dialog = page.getByRole("dialog", { name: "Copy the baseline Issue A" });
  await dialog.getByLabel("Name").fill("Heavy gearbox");
  await dialog.getByLabel("Id", { exact: true }).fill("gearbox");
  await dialog.getByRole("button", { name: "Make the copy" }).click();
  await expect(dialog.getByRole("alert")).toContainText("is taken");
  expect((await new AxeBuilder({ page }).setLegacyMode().include("dialog").analyze()).violations).toEqual([]);
  await dialog.getByLabel("Id", { exact: true }).fill("heavy");
  await page.keyboard.press("Enter");

  await expect(page).toHaveURL(/projects\/heavy$/);
  await expect(page.locator("main")).toContainText(/Copied from .*, baseline Issue A, by /);
  await expect(page.locator(".activity")).toContainText(/copied it from .*, baseline Issue A/);

  await page.getByRole("link", { name: "Assembly", exact: true }).click();
  await enter(page, "parts/shaft", "number", "GB-204");
  await enter(page, "parts/shaft", "revision", "D");
  await expect(cell(page, "parts/shaft", "revision")).toHaveText("D");
  await expect.poll(() => page.evaluate(async () => (await fetch("/api/v1/projects/heavy/report")).text())).toContain("GB-204 rev. D");
});
