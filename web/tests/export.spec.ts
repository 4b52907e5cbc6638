import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { enter, open, test } from "./fixtures";

test("the title block, the logo and the conclusion reach the report", async ({ designer: page }) => {
  await open(page, "gearbox/export");
  await enter(page, "document", "company", "Works <b>");
  await enter(page, "document", "number", "TA-17");
  await page.getByLabel("Logo").setInputFiles({ name: "logo.png", mimeType: "image/png", buffer: Buffer.from("<svg onload=alert(1)>") });
  await expect(page.getByRole("alert")).toContainText("A logo is a PNG or a JPEG.");
  const logo = await page.locator("h1").screenshot();
  await page.getByLabel("Logo").setInputFiles({ name: "logo.png", mimeType: "image/png", buffer: logo });
  await expect(page.getByRole("img", { name: "Logo" })).toBeVisible();

  const conclusion = page.getByRole("textbox", { name: "Conclusion" });
  await conclusion.fill("Fit to release.");
  await page.reload();
  await expect(conclusion).toHaveValue("Fit to release.");
  await page.getByRole("button", { name: "Save the conclusion" }).click();

  const report = page.getByRole("row", { name: "Report" }).first();
  const address = new URL((await report.getByRole("link", { name: "Open" }).getAttribute("href")) ?? "", page.url()).href;
  await expect
    .poll(() => page.evaluate(async (url) => (await fetch(url)).text(), address))
    .toMatch(/data:image\/png.*Works &lt;b&gt;.*TA-17.*Fit to release\..*Written by designer/s);

  const [download] = await Promise.all([page.waitForEvent("download"), report.getByRole("link", { name: "PDF" }).click()]);
  expect(download.suggestedFilename()).toMatch(/^gearbox-r\d+\.pdf$/);
  expect(readFileSync(await download.path(), "latin1")).toMatch(/^%PDF-/);
});
