import { expect } from "@playwright/test";
import { open, paste, test } from "./fixtures";

test("a pasted stack-up is corrected in the preview, and ends as a report", async ({ designer: page }) => {
  await page.getByRole("heading", { name: "Projects" }).click();
  await paste(page, "End play\nName\tNominal\tUpper\tLower\tDir\nCase\t50\t0.2\t0.1\t+\n=Gear\t49.5\t0.05\t0.02\t-\n");
  await expect(page.getByRole("alert")).toContainText("could be below the nominal or above it");
  await expect(page.getByRole("button", { name: "Create" })).toBeDisabled();
  await page.getByLabel("D Lower").selectOption("minus");
  await page.getByLabel("Its limits").fill("0.4..0.8");
  await expect(page.locator(".preview")).toContainText("− Gear 49.5 +0.05/-0.02");
  await page.getByRole("button", { name: "Create" }).click();
  await expect(page.getByTestId("worst-case")).toHaveText("0.350 … 0.720 mm");

  await page.getByRole("link", { name: "Export" }).click();
  const [report] = await Promise.all([page.context().waitForEvent("page"), page.getByRole("link", { name: "Open" }).click()]);
  await expect(report.locator("body")).toContainText(/End play.*Fail.*0.350 … 0.720/s);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("row", { name: "Workbook" }).getByRole("link").click(),
  ]);
  expect(download.suggestedFilename()).toBe("end-play-r1.xlsx");
});

test("a dropped inspection file is matched and recorded", async ({ technologist: page }) => {
  await open(page, "gearbox");
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(["K0100 2\nK2002/1 Collar\nK2002/2 Housing\n50.01\x0f80.3\n50.02\x0f80.31\n50.03\x0f80.32\n"], "lot.dfq"));
    return data;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(page.getByLabel("Record Collar for")).toHaveValue("collar");
  await page.getByLabel("Record Housing for").fill("bore");
  await page.keyboard.press("Tab");
  await page.getByRole("button", { name: "Record 2 characteristics" }).click();
  await expect(page.locator("main").getByRole("region", { name: "bore" })).toContainText("All380.31000.013.333.00");
});
