import { expect } from "@playwright/test";
import { isUnsure } from "../src/figures/worn";
import { cell, create, enter, exactCase, open, test } from "./fixtures";

test("a worn verdict is unsure by either method until it is refined", () => {
  const result = { verdict: "pass", unit: "mm", method: "worst_case", refining: true } as const;
  expect(isUnsure("worn", result)).toBe(true);
  expect(isUnsure("made", result)).toBe(false);
  expect(isUnsure("worn", { ...result, refining: false })).toBe(false);
});

test("the worst moment of the life comes first, and its end second", async ({ designer: page }) => {
  await create(page, "peak", exactCase("life-peak"));
  await open(page, "peak");
  await expect(page.getByRole("row", { name: /worst at 25,000 h/ })).toContainText("97 %");
  await expect(page.locator(".figure", { hasText: "Worn" })).toContainText("97 %");
  await expect(page.getByTestId("summary")).toContainText("worn 97 %");
  await open(page, "peak/requirements/clear?view=worn");
  await expect(page.getByRole("region", { name: "Views" })).toContainText(/worst at 25,000 h.*97\s%.*at the end of the life.*< 0.001 ppm/);
  await expect(page.getByTestId("worst-case")).toHaveText("0.645 … 0.855 mm");
  await expect(page.getByLabel("Over the life")).toContainText(/▼ worst at 25,000 h.*rubbing\+0.246 mm/);
  await expect(page.getByLabel("Monte Carlo")).toContainText("It samples the end of the life");
  await open(page, "peak/service");
  await enter(page, "service/links/rubbing", "replace_hours", "12500");
  await expect(page.getByLabel("Activity")).toContainText("clear worn 97 % → < 0.001 ppm");
  await open(page, "peak/history");
  await expect(page.locator("main")).toContainText(/clear worn 97\s% → < 0.001 ppm.*product rejects when worn 97\s%/);
});

test("a new part beside a worn one is named, and so is an interval that does not exist", async ({ designer: page }) => {
  await create(page, "renewal", exactCase("life-after-renewal"));
  await open(page, "renewal/service");
  await expect(page.locator("main")).toContainText(/just after the replacement at 9,000 h.*b_wear\+0.09 mm/);
  await enter(page, "service/links/b_wear", "per_1000_hours", "-0.1");
  await expect(page.getByRole("grid", { name: "Life" })).toContainText("none was found; in the way: gap");
});

test("a range of temperature has no hours and no default distribution", async ({ designer: page }) => {
  await create(page, "cold", exactCase("cold-binds"));
  await open(page, "cold");
  await expect(page.getByRole("row", { name: /play worn/ })).toContainText("69 %");
  await expect(page.getByRole("row", { name: /play worn/ })).not.toContainText(/worst|0 h/);
  await open(page, "cold/service/more");
  await expect(cell(page, "service/links/weather", "distribution")).toHaveText("whole range");
  await expect(page.getByRole("region", { name: "play", exact: true })).toContainText("weather−0.208 mm");
});
