import { expect } from "@playwright/test";
import { addRow, enter, open, test } from "./fixtures";

test("wear gives a requirement a life", async ({ designer: page }) => {
  await open(page, "four-plates/dimensions");
  await enter(page, "dimensions/h1", "size", "15 ±0.001");
  await page.getByRole("link", { name: "Service" }).click();
  await enter(page, "service", "life_hours", "1000");
  await addRow(page, "Service links", "rubbing", "h2", "wear", "", "-0.004 ±0.001");
  await expect(page.getByRole("region", { name: "height", exact: true })).toContainText(/first fails at 400 h.*rubbing−0.005 mm/);
  await enter(page, "service/links/rubbing", "replace_hours", "250");
  await expect(page.getByRole("region", { name: "height", exact: true })).toContainText("It holds for the whole life");
  await expect(page.getByRole("grid", { name: "Life" })).toContainText("400 h");
});

test("an allocation goes stale when its inputs change, and is applied as one change", async ({ server, designer, technologist }) => {
  await server.admin("PUT", "gearbox/members/designer", { role: "owner" });
  await open(designer, "gearbox/allocation");
  for (const box of ["Operation tolerances", "Allowed wear rates"]) await designer.getByLabel(box).check();
  await designer.getByRole("button", { name: "Allocate" }).click();
  const apply = designer.getByRole("button", { name: "Apply as one change" });
  await expect(apply).toBeEnabled();
  await expect(designer.getByRole("row", { name: /rate of front_wear/ })).toBeVisible();

  await open(technologist, "gearbox/process");
  await enter(technologist, "processes/route/cuts/S1", "tolerance", "0.3");
  await expect(designer.getByText("so it is stale")).toBeVisible();
  await expect(apply).toBeDisabled();

  await designer.getByRole("button", { name: "Allocate" }).click();
  await apply.click();
  await expect(technologist.getByLabel("Activity")).toContainText(/Least-cost allocation.*end_play 627 → 2,[56]\d\d ppm/);
  await expect(technologist.getByTestId("summary")).toContainText("Pass");
});
