// The steps of docs/getting-started.md and docs/gearbox.md that no other test takes. `npm run screenshots` follows those pages in full.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { addRow, enter, expectOnly, open, paste, test } from "./fixtures";

test("a designer is told why a stack-up fails, and mends it", async ({ designer: page }) => {
  await page.getByRole("heading", { name: "Projects" }).click();
  await paste(page, readFileSync("../examples/end-play.csv", "utf8"));
  await page.getByLabel("Its limits").fill("0.5..0.8");
  await page.getByRole("button", { name: "Create" }).click();
  const note = page.locator(".notice.fail");
  await expect(note).toContainText(/goes up to 0.850 mm.*off centre/);
  await page.getByRole("button", { name: "Find nominals" }).click();
  await page.getByRole("button", { name: "Apply the change of Washer" }).click();
  await expect(page.getByTestId("worst-case")).toHaveText("0.505 … 0.795 mm");
  await expect(note).toHaveCount(0);
  await enter(page, "requirements/stack", "limits", "0.55..0.75");
  await expect(note).toContainText("It spreads over 0.290 mm and the limits are 0.2 apart");
});

test("surfaces that were picked the wrong way round are swapped", async ({ server, designer: page }) => {
  await server.admin("PATCH", "gearbox/model", { requirements: { end_play: { from: "housing.right", to: "rear.right" } } });
  await open(page, "gearbox/requirements/end_play");
  await page.getByRole("button", { name: "Swap them" }).click();
  await expect(page.locator('[data-view="As drawn"]')).toContainText("627 ppm");

  await server.admin("PATCH", "gearbox/model", { requirements: { gap: { from: "housing.right", to: "rear.right", limits: ">= 0" } } });
  await open(page, "gearbox/requirements/gap");
  await expectOnly(page.locator(".notice.fail"), "rear.right lies before housing.right");
  await expect(page.getByRole("button", { name: "Find nominals" })).toHaveCount(0);
  await page.getByRole("button", { name: "The order is right" }).click();
  await page.getByRole("button", { name: "Find nominals" }).click();
  await expect(page.getByLabel("What should I change?")).toContainText(/would then make the parts overlap.*Apply/);
});

test("a technologist builds a plan from nothing, and opens what it cannot hold", async ({ technologist: page }) => {
  await page.getByLabel("Name", { exact: true }).fill("Shaft");
  await page.getByRole("button", { name: "Create" }).click();
  await page.getByRole("link", { name: "Dimensions", exact: true }).click();
  await addRow(page, "Dimensions", "length", "100 ±0.2");
  await addRow(page, "Dimensions", "seat", "20 ±0.1");
  await addRow(page, "Dimensions", "collar", "50 ±0.05");
  for (const [id, from, to] of ["length A D", "seat A B", "collar B C"].map((row) => row.split(" "))) {
    await enter(page, `dimensions/${id}`, "from", `shaft.${from}`);
    await enter(page, `dimensions/${id}`, "to", `shaft.${to}`);
  }
  await page.getByRole("link", { name: "Process", exact: true }).click();
  await addRow(page, "Plans", "route", "shaft");
  await page.locator("main").getByRole("link", { name: "route", exact: true }).click();
  await enter(page, "parts/shaft", "faces", "A: left, B: left; C: right; D: right");
  for (const row of ["A D 1.6", "A B 1.2", "C D 1.2"]) await addRow(page, "Blank", "", ...row.split(" "));
  for (const row of ["10 1 D A 0.4  1", "10 2 C D 0.25  1", "20 1 A D 0.2  1", "20 2 B A 0.2  1", "30 1 C A 0.08  0.2"]) {
    await addRow(page, "Cuts", "", ...row.split(" "));
  }
  await expectOnly(page.locator(".notice.fail"), "needs a tolerance of 0.28, and the drawing gives 0.1");
  await page.getByRole("button", { name: "Open it to 50 ±0.14" }).click();
  await expect(page.getByTestId("summary")).toContainText("Pass");

  await page.getByRole("link", { name: "Measurements" }).click();
  await page.getByLabel("Dimension or cut").fill("S5");
  await page.getByLabel("Values, typed or pasted").fill("70.01 7O.02 70.05");
  await page.getByRole("button", { name: "Record" }).click();
  await expect(page.getByRole("alert")).toContainText("7O.02");
  await expect(page.getByLabel("Values, typed or pasted")).toHaveValue("70.01 7O.02 70.05");
  await page.getByLabel("Values, typed or pasted").fill("70.01 70.02 70.05");
  await page.getByRole("button", { name: "Record" }).click();
  await page.getByRole("link", { name: "Overview" }).click();
  await expect(page.locator("main")).toContainText("do not keep to the limits on their drawing or in their plan: route.S5");
});
