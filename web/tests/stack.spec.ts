import { expect, type Page } from "@playwright/test";
import { create, open, test } from "./fixtures";

/** Returns a model of some plates in a slot. */
function plates(count: number) {
  const each = (line: (i: number) => string) => Array.from({ length: count }, (_, i) => `  ${line(i)}\n`).join("");
  return `tolchain: 1
dimensions:
  slot: {size: ${count * 4 + 0.2} ±0.1, from: frame.a, to: frame.b}
${each((i) => `t${i}: {name: Thickness of plate ${i}, size: 4 ±0.01, from: p${i}.l, to: p${i}.r}`)}joints:
${each((i) => `j${i}: {from: ${i ? `p${i - 1}.r` : "frame.a"}, to: p${i}.l}`)}requirements:
  gap: {from: p${count - 1}.r, to: frame.b}
`;
}

function overlappingLabels(page: Page) {
  return page.locator(".stack-section svg text").evaluateAll((labels) =>
    labels.flatMap((label, i) => {
      const a = label.getBoundingClientRect();
      const met = labels.slice(0, i).map((other) => other.getBoundingClientRect());
      return met.some((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) ? [label.textContent] : [];
    }),
  );
}

test("the section follows an edit and keeps the page still, and a click selects", async ({ server, designer: page }) => {
  await open(page, "gearbox/assembly");
  const section = page.getByRole("group", { name: "The section along x" });
  await expect(section.getByRole("button", { name: "End play = 0.300 mm" })).toBeVisible();
  await expect(section.getByRole("button", { name: "− Collar width 50 ±0.05" })).toBeVisible();
  const joints = page.getByRole("grid", { name: "Joints" });
  const before = await joints.boundingBox();
  await server.admin("PATCH", "gearbox/model", { dimensions: { bore: { name: "Depth of the bore", size: "80.4 ±0.1" } } });
  await expect(section.getByRole("button", { name: "End play = 0.400 mm" })).toBeVisible();
  await section.getByText("+ Depth of the bore").click();
  await expect(section.getByRole("button", { pressed: true })).toHaveAccessibleName("+ Depth of the bore 80.4 ±0.1");
  expect(await joints.boundingBox()).toEqual(before);
  await section.getByRole("button", { name: "Input shaft", exact: true }).press("Enter");
  await expect(section.getByRole("button", { pressed: true })).toHaveAccessibleName("Input shaft");

  await page.getByRole("link", { name: "Open its results" }).click();
  await expect(section.locator(".gap-mark")).toBeVisible();
  await open(page, "four-plates/requirements/height");
  await expect(page.getByTestId("worst-case")).toBeVisible();
  await expect(section).toHaveCount(0);
  await open(page, "pump/assembly/radial");
  await expect(page.locator("main")).toContainText("this direction has no section");
});

test("a long stack fits its window in both views, and zooms with no labels overlapping", async ({ designer: page }) => {
  await create(page, "plates", plates(20));
  await open(page, "plates/assembly");
  await expect(page.getByText("Zoom in for more labels.")).toBeVisible();
  expect(await overlappingLabels(page)).toEqual([]);
  for (let i = 0; i < 4; i++) await page.getByRole("button", { name: "Zoom in" }).click();
  await expect(page.locator(".stack-link text")).toHaveCount(22);
  expect(await overlappingLabels(page)).toEqual([]);

  await page.getByRole("link", { name: "Graph" }).click();
  await expect(page).toHaveURL(/assembly\/x\/graph/);
  const last = page.getByRole("button", { name: "frame.b" });
  await expect(last).toBeInViewport({ ratio: 0.99 });
  await page.getByRole("button", { name: "Zoom in" }).click();
  await expect(last).not.toBeInViewport();
  const { x = 0, y = 0, width = 0 } = (await page.locator(".pane").boundingBox()) ?? {};
  await page.mouse.move(x + width - 20, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 20, y + 10);
  await page.mouse.up();
  await expect(last).toBeInViewport();
  await page.getByRole("button", { name: "Fit", exact: true }).click();
  await expect(page.getByRole("button", { name: "frame.a" })).toBeInViewport({ ratio: 0.99 });
});
