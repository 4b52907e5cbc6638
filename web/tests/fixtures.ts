import { cpSync, readFileSync } from "node:fs";
import { type Browser, test as base, expect, type Locator, type Page } from "@playwright/test";
import { Server } from "./server";

async function person(browser: Browser, link: string, use: (page: Page) => Promise<void>) {
  const page = await (await browser.newContext()).newPage();
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  await page.goto(link);
  await use(page);
  await page.context().close();
  expect(faults).toEqual([]);
}

export const test = base.extend<{ server: Server; designer: Page; technologist: Page }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  server: async ({}, use, info) => {
    const data = info.outputPath("data");
    cpSync(process.env.SOLVED_DEMO ?? "", data, { recursive: true });
    const server = new Server(data);
    await server.start();
    await use(server);
    await server.kill();
  },
  designer: ({ browser, server }, use) => person(browser, server.links[0] ?? "", use),
  technologist: ({ browser, server }, use) => person(browser, server.links[1] ?? "", use),
});

export function cell(page: Page, path: string, field: string) {
  return page.locator(`tr[data-path="${path}"] > td[data-field="${field}"]`).first();
}

/** Waits until there is just one such element, and it holds a text. toContainText would fail at once while there are two. */
export async function expectOnly(elements: Locator, text: string) {
  await expect.poll(() => elements.allTextContents()).toEqual([expect.stringContaining(text)]);
}

/** Makes a project from the text of a model, starting at the list of projects. */
export async function create(page: Page, id: string, model: string) {
  await expect(page.getByRole("heading", { name: "Projects" })).toBeVisible();
  const status = await page.evaluate(
    async ([id, body]) => {
      const headers = { "Content-Type": "application/yaml", "If-None-Match": "*" };
      return (await fetch(`/api/v1/projects/${id}/model`, { method: "PUT", headers, body })).status;
    },
    [id, model],
  );
  expect(status).toBeLessThan(300);
}

/** Returns the text of a model that the solver is tested on. */
export function exactCase(name: string) {
  return readFileSync(new URL(`../../services/testdata/cases/exact-${name}.yaml`, import.meta.url), "utf8");
}

export async function open(page: Page, view: string) {
  await page.goto(new URL(`/projects/${view}`, page.url()).href);
  await expect(page.locator(".status:not(.down)")).toBeVisible();
}

/** Begins to type over a cell, and leaves it open. */
export async function begin(page: Page, path: string, field: string, text: string) {
  await cell(page, path, field).dblclick();
  await page.locator(".cell-input").fill(text);
}

export async function enter(page: Page, path: string, field: string, text: string) {
  await begin(page, path, field, text);
  await page.keyboard.press("Enter");
}

/** Types cells into the last row of a table, from its first column on. */
export async function addRow(page: Page, table: string, ...cells: string[]) {
  await page.getByRole("grid", { name: table, exact: true }).locator('tr[data-path="+"] > td').first().click();
  for (const text of cells) {
    if (text) {
      await page.keyboard.press("Enter");
      await page.locator(".cell-input").fill(text);
    }
    await page.keyboard.press("Tab");
  }
}

/** Puts the cursor at the start of a table's last row, with the keyboard. */
export async function toLastRow(page: Page, table: string) {
  await page.getByRole("grid", { name: table, exact: true }).focus();
  await page.keyboard.press("ControlOrMeta+ArrowDown");
  await page.keyboard.press("Home");
}

/** Types a text key by key, with Tab for each \t and Enter for each \n. */
export async function typeKeys(page: Page, text: string) {
  for (const [i, piece] of text.split("\t").entries()) {
    if (i > 0) await page.keyboard.press("Tab");
    await page.keyboard.type(piece);
  }
}

export async function paste(page: Page, text: string) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press("ControlOrMeta+V");
}

export async function join(page: Page, link: string, name: string) {
  await page.goto(link);
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Password").fill("a long password");
  await page.getByRole("button", { name: "Make the account" }).click();
  await expect(page.getByRole("heading", { name: "Projects" })).toBeVisible();
}
