import { expect } from "@playwright/test";
import { addRow, open, test } from "./fixtures";

test("a zone is edited in a form, and the other sees the chain follow", async ({ designer, technologist }) => {
  await open(technologist, "six-plates/requirements/parallel");
  await expect(technologist.getByTestId("worst-case")).toHaveText("0.0000 … 0.0600 mm");
  await open(designer, "six-plates/frames/top3");
  const zone = designer.getByRole("form", { name: "zone" });
  await zone.getByLabel("Tolerance").fill("0.03");
  await expect(zone.getByRole("img", { name: "parallelism 0.03 to top2" })).toBeVisible();
  await zone.getByRole("button", { name: "Save" }).click();

  await expect(technologist.getByTestId("worst-case")).toHaveText("0.0000 … 0.0800 mm");
  await expect(technologist.locator('tr[data-path="frames/top3"]')).toContainText(/[4-6]\d\.\d %/); // it was a sixth
  await expect(technologist.getByRole("img", { name: "The zone in lean x and lean y" })).toBeVisible();
  const plate = technologist.locator(".solid .plate").first();
  const before = await plate.getAttribute("d");
  await technologist.getByLabel("Turn the view").fill("120");
  await expect(plate).not.toHaveAttribute("d", before ?? "");
});

test("a spatial chain and its requirement are made on screen", async ({ designer: page }) => {
  await open(page, "four-plates/frames");
  await addRow(page, "Frames", "hole", "", "h1 + h2");
  const zone = page.getByRole("form", { name: "zone" });
  await zone.getByLabel("Tolerance").fill("0.05");
  await zone.getByRole("button", { name: "Add" }).click();
  const requirement = page.getByRole("form", { name: "requirement" });
  await requirement.getByLabel("Tolerance").fill("0.1");
  await requirement.getByRole("button", { name: "Add the requirement" }).click();
  await expect(page.getByTestId("worst-case")).toHaveText("0.0000 … 0.0860 mm");
});
