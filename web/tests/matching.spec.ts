import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { create, open, test } from "./fixtures";

const valve = `tolchain: 1
parts: {body: {name: Valve body}}
dimensions: {bore: {size: 20.02 ±0.03, part: body}, pin: {size: 20 ±0.02, part: plunger}}
requirements: {play: {formula: bore - pin, limits: 0.015..0.025}}
measurements:
  bores: {of: bore, serials: [B1, "=1+1", "<b>B3</b>"], values: [20.01, 20.03, 20.05]}
  pins: {of: pin, serials: ["007", P2, P3, P4], values: [20.01, 19.99, 20.03, 19.981]}
`;

test("the stock is matched, downloaded and sent to the bench", async ({ designer: page }) => {
  await create(page, "valve", valve);
  await open(page, "valve/matching");
  const rows = page.locator(".pick-list tbody tr");
  await expect(rows).toHaveText([/B1P2\+0\.005/, /=1\+1007/, /<b>B3<\/b>P3.*No concession yet/]);
  await expect(page.locator(".gain .value")).toHaveText(["3 / 3", "0.8 / 3", /^\+2\.[23]$/]);
  await expect(page.locator(".left-over a")).toHaveText(["P4"]);

  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Download as CSV" }).click()]);
  expect(readFileSync(await download.path(), "utf8")).toContain(`2,"'=1+1","'007",0.005,""`);
  const bench = page.getByRole("link", { name: "Send set 2 to the bench" });
  await expect(bench).toHaveAttribute("href", "/projects/valve/bench?serials=body.%3D1%2B1,plunger.007");

  await page.getByLabel("Only the oldest").fill("2");
  await expect(page.getByText("This list is for another choice")).toBeVisible();
  await page.getByRole("button", { name: "Match the pieces" }).click();
  await expect(rows).toHaveCount(2);
  await expect(page).toHaveURL(/oldest=2/);
});

test("a long list is printed whole, and a search can be cancelled", async ({ designer: page }) => {
  const batch = (of: string, value: number): string =>
    `{of: ${of}, serials: [${Array.from({ length: 120 }, (_, i) => of + i)}], values: [${Array(120).fill(value)}]}`;
  await create(page, "many", `${valve.split("measurements")[0]}measurements: {a: ${batch("bore", 20.02)}, b: ${batch("pin", 20)}}`);
  await open(page, "many/matching");
  await page.route("**/matching?*", () => {}, { times: 1 });
  await page.getByRole("button", { name: "Match the pieces" }).click();
  await Promise.all([page.waitForEvent("requestfailed"), page.getByRole("button", { name: "Cancel" }).click()]);

  await page.getByRole("button", { name: "Match the pieces" }).click();
  const rows = page.locator(".pick-list tbody tr");
  await expect(rows).toHaveCount(100);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(rows).toHaveCount(120);
});
