import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type Locator, type Page } from "@playwright/test";

export function repositoryFile(path: string): string {
  return join(import.meta.dirname, "../../..", path);
}

/**
 * Returns a check that an element shows some texts, and that a page of the manual quotes them. So the check fails when the
 * product changes and the page does not, and also when the page changes and the steps do not.
 */
export function quotesOf(manualPage: string): (element: Locator, ...texts: string[]) => Promise<void> {
  const written = readFileSync(repositoryFile(`docs/${manualPage}`), "utf8").replace(/\s+/g, " ");
  return async (element, ...texts) => {
    for (const text of texts) {
      await expect(element).toContainText(text);
      expect.soft(written.includes(text), `${manualPage} quotes "${text}"`).toBe(true);
    }
  };
}

/** Opens a screen from the list at the left. */
export async function goTo(page: Page, screen: string): Promise<void> {
  await page.getByRole("link", { name: screen, exact: true }).first().click();
}

export async function press(page: Page, button: string): Promise<void> {
  await page.getByRole("button", { name: button }).click();
}

export function section(page: Page, title: string): Locator {
  return page.getByRole("region", { name: title, exact: true });
}

/** Returns the verdict and the reject rates of the top bar. */
export function summary(page: Page): Locator {
  return page.getByTestId("summary");
}

export async function chooseFace(page: Page, end: string, part: string, face: string): Promise<void> {
  const chooser = page.getByRole("group", { name: end });
  await chooser.getByRole("combobox").first().selectOption({ label: part });
  await chooser.getByLabel("Face", { exact: true }).selectOption({ label: face });
}

/** Follows a link to a file, and returns the file. */
export async function download(link: Locator): Promise<Buffer> {
  const [file] = await Promise.all([link.page().waitForEvent("download"), link.click()]);
  return readFileSync(await file.path());
}
