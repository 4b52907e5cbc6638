import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { open, test } from "./fixtures";

async function opened(page: Page, act: () => Promise<void>) {
  const [tab] = await Promise.all([page.context().waitForEvent("page"), act()]);
  return tab;
}

test("a screen opens its page of the manual, from the bar and from the palette", async ({ designer: page }) => {
  await open(page, "gearbox/process");
  const manual = await opened(page, () => page.getByRole("link", { name: "Manual", exact: true }).click());
  await expect(manual.getByRole("navigation", { name: "Contents" }).locator("[aria-current]")).toHaveText("Process plans");
  await manual.close();

  await page.getByRole("link", { name: "Library" }).click();
  await page.keyboard.press("ControlOrMeta+K");
  await page.getByRole("combobox", { name: "Search" }).fill("help");
  const other = await opened(page, () => page.getByRole("option", { name: "The manual on this screen" }).click());
  await expect(other).toHaveURL(/\/manual\/library\?/);
});

test("the manual needs no sign-in, fits a narrow window, and is searched", async ({ browser, server }) => {
  const page = await browser.newPage({ locale: "ru", colorScheme: "dark", viewport: { width: 400, height: 800 } });
  const refusals: string[] = [];
  page.on("console", (message) => message.text().includes("Content Security Policy") && refusals.push(message.text()));
  await page.goto(server.url);
  await page.goto(server.url + (await page.getByRole("link", { name: "Руководство" }).getAttribute("href")));
  await expect(page.getByRole("link", { name: "глоссарии" })).toHaveAttribute("href", "/manual/glossary");

  await page.getByRole("searchbox").fill("gear backlash");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "Search" })).toBeVisible();
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
  await page.locator('main a[href^="/manual/elements#"]').first().click();
  await page.waitForURL(/elements#/);
  await expect(page.locator(":target")).toBeInViewport();
  await expect(page.locator("article img").first()).not.toHaveJSProperty("naturalWidth", 0);
  await expect(page.locator("html")).toHaveJSProperty("scrollWidth", 400);
  expect(refusals).toEqual([]);
  await page.close();
});
