import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { open, test } from "./fixtures";

const views = [
  "gearbox",
  "gearbox/process",
  "gearbox/scheme",
  "gearbox/service",
  "gearbox/allocation",
  "gearbox/process/-",
  "gearbox/requirements/end_play",
  "shimmed-gearbox/process/lengths",
  "flange/process/turning",
  "flange/measurements",
  "six-plates/frames",
  "six-plates/requirements/parallel",
  "four-plates/requirements",
  "motor-end-gap/requirements/gap",
  "one-way-clutch/requirements/contact_angle",
  "oven-door-hinge/dimensions",
  "oven-door-hinge/assembly/y",
  "oven-door-hinge/assembly/y/graph",
  "oven-door-hinge/settings",
  "four-plates/history",
  "four-plates/proposals",
  "four-plates/baselines",
  "four-plates/comments",
  "four-plates/import",
  "four-plates/export",
];

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing serious in ${colorScheme}`, async ({ designer: page }, info) => {
    await page.emulateMedia({ colorScheme });
    await expect(page.getByRole("link", { name: "Four plates" })).toBeVisible();
    for (const view of ["", ...views]) {
      if (view) await open(page, view);
      await expect(page.locator('.refining, [data-stale="true"]')).toHaveCount(0);
      await page.screenshot({ path: info.outputPath(`${view.replaceAll("/", "_") || "projects"}.png`) });
      const axe = new AxeBuilder({ page }).setLegacyMode(); // The pages have no frames, so axe needs no second page.
      if (colorScheme === "dark") axe.withRules("color-contrast"); // The other rules do not depend on the colours.
      const { violations } = await axe.analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect.soft(serious.map(({ id, nodes }) => `${view}: ${id} at ${nodes[0].target}`)).toEqual([]);
    }
  });
}
