import { expect } from "@playwright/test";
import { enter, test } from "../../tests/fixtures";
import { crop } from "./pictures";
import { goTo, press, quotesOf, section, summary } from "./steps";

const quoted = quotesOf("pump.md");

test("the pump", async ({ designer: page }) => {
  await goTo(page, "Centrifugal pump");
  const main = page.locator("main");
  const clearance = section(page, "ring_clearance");

  async function allocate() {
    await goTo(page, "Allocation");
    await page.getByLabel("Worn").check();
    await press(page, "Allocate");
  }

  await test.step("1. Check the new pump by hand", async () => {
    await main.getByRole("link", { name: "Clearance of the wear rings" }).first().click();
    await quoted(page.locator('[data-view="As drawn"]').first(), "0.480 … 0.588 mm");
    await quoted(main, "120.534", "119.946");
    await crop("pump-conditions", section(page, "In the conditions"));
  });

  await test.step("2. See what wears", async () => {
    await goTo(page, "Service");
    await quoted(section(page, "Links"), "0.011 ±0.003", "-0.002 ±0.0005");
    await quoted(clearance, "It holds for the whole life");
    await crop("pump-wear", clearance);
  });

  await test.step("3. Try a longer interval", async () => {
    await enter(page, "service/links/ring_wear", "replace_hours", "24000");
    await quoted(summary(page), "Fail", "all conditions");
    await press(page, "Not now");
    await quoted(clearance, "It first fails at 21,939 h", "ring_wear");
    const chance = section(page, "Chance of failure of the product");
    await quoted(chance, "2.4 % at 48,000 h");
    await crop("pump-chance", chance, clearance);
  });

  await test.step("4. Find the cheapest interval", async () => {
    await quoted(page.getByRole("grid", { name: "Life" }), "19,052 h");
    await goTo(page, "Overhaul");
    await press(page, "Find the intervals");
    await quoted(section(page, "Cheapest intervals"), "16,000 h", "0.075", "3,600");
    await crop("pump-interval", section(page, "Parts that wear"), page.locator("[data-spare=ring_wear]"));
    await press(page, "Apply as one change");
    await quoted(summary(page), "Pass");
  });

  await test.step("5. Find the tolerances of least cost", async () => {
    await allocate();
    await quoted(main, "10.44", "8.055");
    await quoted(section(page, "Tolerances").getByRole("row").last(), "Ø100 G14", "0.87 mm", "limited only by its range");
    await quoted(main.locator(".notice.warning"), "bracket_bore");
    await goTo(page, "Dimensions");
    await goTo(page, "Cost");
    await enter(page, "dimensions/bracket_bore", "fixed", "yes");
    await expect(page.getByLabel("Activity")).toContainText("fixed");
    await allocate();
    await quoted(main, "8.436", "8.047", "210 ±0.14", "binds");
    await expect(main.locator(".notice.warning")).toHaveCount(0);
    await quoted(page.getByRole("row", { name: "Runout of the shaft nose" }), "0.025", "0.045");
    await crop("pump-allocation", page.locator("h1"), section(page, "Tolerances"));
  });

  await test.step("6. Apply the tolerances", async () => {
    await expect(section(page, "Requirements")).not.toContainText("Fail");
    await press(page, "Apply as one change");
    await expect(page.getByLabel("Activity")).toContainText("Least-cost allocation");
    await goTo(page, "History");
    const change = main.locator(".activity > li").first();
    await quoted(change, "Least-cost allocation", "Undo");
    await expect(change).toContainText("ppm");
    await crop("pump-history", change);
    await goTo(page, "Service");
    await quoted(page.getByRole("grid", { name: "Life" }), "18,842 h");
  });
});
