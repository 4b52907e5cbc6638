import { expect } from "@playwright/test";
import { begin, cell, enter, open, test } from "./fixtures";

test("a technologist works in Russian, with decimal commas and the server's words translated", async ({ technologist: page }) => {
  await page.getByRole("button", { name: "Русский" }).click();
  await expect(page.getByRole("heading", { name: "Проекты" })).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("lang", "ru");
  await open(page, "gearbox/process");

  const cut = "processes/route/cuts/S5";
  await enter(page, cut, "datum", "A");
  await expect(page.getByTestId("summary")).toContainText("по техпроцессу 4 678 ppm");
  const cause = page.locator(".notice.fail").first();
  await expect(cause).toContainText("Collar width (collar) не обеспечен");
  expect((await cause.innerText()).replace("Collar width (collar)", "")).not.toMatch(/[a-z]{3}/);

  await enter(page, cut, "tolerance", "0,05");
  await expect(page.locator('[data-row="S5"]')).toContainText("±0,025");
  await enter(page, cut, "method", "шлифование");
  await expect(cell(page, cut, "method")).not.toHaveClass(/pending|refused/);
  const stored = await (await page.request.get(new URL("/api/v1/projects/gearbox/model", page.url()).href)).json();
  expect(stored.processes.route.cuts.S5.method).toBe("grinding");

  await begin(page, cut, "tolerance", "много");
  await expect(page.locator(".popover .bad")).toContainText("много");
  expect(await page.locator(".popover .bad").innerText()).not.toMatch(/[a-z]{3}/);
  await page.keyboard.press("Escape");

  await page.getByRole("link", { name: "Экспорт" }).click();
  const [report] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name: "Открыть" }).first().click()]);
  await expect(report.getByText("Припуск, наим.").first()).toBeVisible();
});
