import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { cell, create, enter, open, test } from "./fixtures";

async function search(page: Page, query: string) {
  await page.keyboard.press("ControlOrMeta+K");
  await expect(page.getByRole("dialog").getByRole("combobox")).toBeFocused();
  await page.keyboard.type(query);
}

async function run(page: Page, query: string, first: string) {
  await search(page, query);
  await expect(page.getByRole("dialog").getByRole("option", { selected: true })).toContainText(first);
  await page.keyboard.press("Enter");
}

test("the palette reaches projects, entries, actions and screens from the keyboard", async ({ designer: page }) => {
  const dimensions = Array.from({ length: 10_000 }, (_, i) => `  d${i}: {size: 10 ±0.1, name: Spacer ${i}}`);
  await create(page, "large", `tolchain: 1\nname: Large stack\ndimensions:\n${dimensions.join("\n")}`);
  await run(page, "large", "Large stack");
  await expect(page.locator(".status:not(.down)")).toBeVisible();

  await run(page, "spacer 9876", "d9876");
  await expect(cell(page, "dimensions/d9876", "id")).toHaveClass(/active/);
  await expect(page.getByRole("grid", { name: "Dimensions" })).toBeFocused();
  await search(page, "spacer");
  await expect(page.getByRole("dialog")).toContainText("The first 50 of 10,000 matches");
  await page.keyboard.press("ArrowDown");
  await expect(page.getByRole("option", { selected: true })).toContainText("Spacer 1 d1");
  expect((await new AxeBuilder({ page }).setLegacyMode().include("dialog").analyze()).violations).toEqual([]);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("grid", { name: "Dimensions" })).toBeFocused();

  await enter(page, "dimensions/d9876", "size", "11 ±0.1");
  await run(page, "undo", "d9876");
  await expect(cell(page, "dimensions/d9876", "size")).toHaveText("10 ±0.1");

  await open(page, "gearbox/revisions/1");
  await run(page, "S5", "route.S5");
  await expect(page).toHaveURL(/revisions\/1\/process\/route$/);
  const download = page.waitForEvent("download");
  await run(page, "export model", "Download the model file");
  expect((await download).suggestedFilename()).toBe("gearbox.yaml");

  await run(page, "language", "Русский");
  await page.getByRole("button", { name: "Поиск" }).click();
  await page.keyboard.type("обзор\n");
  await expect(page.locator(".lead")).toContainText("Входной вал редуктора между двумя шарикоподшипниками");

  // The page has a banner, so the side list has the least room that it ever gets.
  const side = page.getByRole("navigation", { name: "Разделы" });
  await expect(side.getByRole("heading")).toHaveText(["Конструкция", "Технология", "Качество", "Команда", "Проект"]);
  await expect(side.getByRole("link").last()).toBeInViewport({ ratio: 1 });
});

test("a folded panel stays folded and counts what waits, and each place says why the project fails", async ({ designer: page, server }) => {
  await create(page, "free", "tolchain: 1\nname: Free\ndimensions: {a: 1 ±0.1}\nrequirements: {r: {formula: a}}");
  await open(page, "free");
  await expect(page.getByTestId("summary")).toHaveText("No limits");
  await expect(page.locator("main")).not.toContainText(/Pass|ppm/);
  await page.getByRole("button", { name: "Hide the side panel" }).click();

  await open(page, "gearbox");
  await expect(page.getByRole("button", { name: "Show the side panel", exact: true })).toBeVisible();
  await expect(page.getByLabel("Activity")).toHaveCount(0);
  await server.admin("PATCH", "gearbox/model", { processes: { route: { cuts: { S5: { datum: "A" } } } } });
  const why = "End play, as made: more rejects than allowed; 1 more failure";
  await expect(page.getByTestId("summary")).toContainText(why);
  await expect(page.getByTestId("cause")).toContainText(why);
  await page.getByRole("button", { name: "1 thing waits for you" }).click();
  await expect(page.getByLabel("Needs you")).toContainText("has broken End play");

  await page.getByRole("link", { name: "tolchain" }).click();
  const row = (name: string) => page.getByRole("row").filter({ has: page.getByRole("link", { name, exact: true }) });
  await expect(row("Four plates")).toContainText(/Fail.*Stack height.*worst case outside the limits.*0\.573 ppm/);
  await expect(row("Free")).toContainText("No limits");
  await expect(row("Free")).not.toContainText("ppm");
  await expect(row("Gearbox input shaft")).toContainText(/more rejects than allowed; 1 more failure.*4,678 ppm.*as made/);
  await page.getByRole("link", { name: "End play, as made" }).click();
  await expect(page).toHaveURL(/requirements\/end_play\?view=made$/);
});
