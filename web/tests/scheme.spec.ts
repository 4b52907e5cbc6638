import { expect, type Page } from "@playwright/test";
import { cell, enter, expectOnly, open, test, toLastRow, typeKeys } from "./fixtures";

/** Finds a part or a subassembly of the scheme, within or to the right of those before it. */
function node(page: Page, ...paths: string[]) {
  return page
    .locator(paths.map((path) => `[data-node="${path}"]`).join(" "))
    .getByRole("button")
    .first();
}

test("parts are grouped and their bases marked on screen, and a colleague sees it", async ({ designer: page, technologist: other }) => {
  for (const each of [page, other]) await open(each, "oven-door-hinge/scheme");
  await expect(node(page, "parts/body")).toHaveText(/body base, assumed/);
  await node(page, "parts/body").press("Enter");
  await page.getByRole("button", { name: "Make it the base" }).press("Enter");
  await expect(node(other, "parts/body")).toHaveText("Hinge body base body");

  await toLastRow(page, "Subassemblies");
  await typeKeys(page, "bracket\tbody\tstpo\t\tRiveted bracket\n");
  await expectOnly(page.locator(".notice"), "within bracket, no joint ties stpo to body");
  await cell(page, "subassemblies/bracket", "parts").click();
  await page.keyboard.press("Delete");
  await node(page, "parts/stop").click();
  await page.getByLabel("(stop) belongs to").selectOption("Riveted bracket");
  await expect(node(other, "subassemblies/bracket")).toContainText("Riveted bracket base");
  await expect(other.locator('.subassembly [data-node="parts/body"] [data-node="parts/stop"]')).toBeVisible();
  await expect(page.locator(".notice")).toHaveCount(0);

  await page.getByRole("button", { name: "Make it the base" }).click();
  await expect(node(other, "parts/stop", "parts/body")).toBeVisible();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(node(other, "parts/body", "parts/stop")).toBeVisible();
  await enter(page, "parts/stop", "id", "tab");
  await expect(cell(other, "subassemblies/bracket", "parts")).toHaveText("tab");
  await enter(page, "parts/tab", "name", "Bent tab");
  await expect(node(other, "parts/tab")).toHaveText("Bent tab tab");

  await toLastRow(page, "Subassemblies");
  await typeKeys(page, "door\tlever\ttab\n");
  await expect(page.getByRole("alert")).toContainText("door › Other parts: tab is also in the subassembly bracket");

  await other.getByRole("link", { name: "Parts in y" }).click();
  await node(other, "parts/tab").click();
  await expect(other.getByRole("region", { name: "Surfaces of Bent tab (tab)" })).toContainText(/tab\.hole main datum.*stop_arm.*tab\.tip/);
  await open(other, "oven-door-hinge/revisions/1/scheme");
  await node(other, "parts/stop").click();
  await expect(other.getByRole("button", { name: "Make it the base" })).toBeDisabled();
});

test("surfaces that are picked for a joint follow the rename of their part", async ({ server, designer: page }) => {
  await open(page, "gearbox/assembly");
  for (const surface of ["rear.right", "housing.right"]) await page.getByRole("button", { name: surface }).click();
  await page.getByLabel("Id", { exact: true }).fill("gap");
  await server.admin("POST", "gearbox/rename", { from: "parts/housing", to: "case" });
  await expect(page.locator("main")).toContainText("From rear.right to case.right");
  await page.keyboard.press("Enter");
  await page.getByRole("link", { name: "Open its results" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("gap");
  await expect(page.getByTestId("worst-case")).toContainText("0.150 … 0.690");
});
