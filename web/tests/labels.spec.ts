import { expect, type Page } from "@playwright/test";
import { create, open, test } from "./fixtures";

// The limits of `narrow` are close beside its wear, its rate spans many decades, and its figures and names are long.
const crowded = `tolchain: 1
dimensions:
  Deep_groove_ball_bearing_6205_width: {name: Width of the deep groove ball bearing at the drive end of the input shaft, size: 1015.00025 ±0.002}
  spacer: {name: Ширина дистанционного кольца между подшипником и зубчатым колесом быстроходного вала редуктора, size: 0.4 ±0.001}
requirements:
  narrow:
    name: Axial position of the gear
    formula: Deep_groove_ball_bearing_6205_width + spacer
    limits: 1015.39625..1015.40425
    method: statistical
    max_reject_ppm: 0.0001
service:
  life_hours: 1250000
  links:
    fretting: {name: Fretting of the spacer, dimension: spacer, kind: wear, per_1000_hours: -0.0002 ±0.0001}
measurements:
  first: {of: Deep_groove_ball_bearing_6205_width, values: [1015.0001, 1015.0003, 1015.0002, 1015.0004, 1015.0002, 1015.0003]}
`;

/** Returns each label of the charts that leaves its picture, and each pair that overlap. */
function faultsOf(page: Page): Promise<string[]> {
  return page.locator("main .chart svg").evaluateAll((charts) =>
    charts.flatMap((chart) => {
      const frame = chart.getBoundingClientRect();
      const labels = [...chart.querySelectorAll("text")]
        .map((label) => ({ text: label.textContent, box: label.getBoundingClientRect() }))
        .filter(({ text }) => text);
      return labels.flatMap(({ text, box }, i) => {
        const isCut = box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom;
        const covered = labels
          .slice(i + 1)
          .filter(({ box: other }) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom);
        return [...(isCut ? [`${text} is cut`] : []), ...covered.map((other) => `${text} covers ${other.text}`)];
      });
    }),
  );
}

test("no label of a chart covers another or is cut, and names come whole before their ids", async ({ designer: page }) => {
  await create(page, "crowded", crowded);
  for (const language of ["en", "ru"]) {
    await page.evaluate((chosen) => localStorage.setItem("tolchain.language", chosen), language);
    for (const [view, charts] of [
      ["measurements", 2],
      ["history?entry=requirements/narrow", 1],
      ["requirements/narrow?view=worn", 4],
    ] as const) {
      await test.step(`${view} in ${language}`, async () => {
        await open(page, `crowded/${view}`);
        await expect(page.locator("main .chart svg").nth(charts - 1)).toBeVisible();
        await expect.poll(() => faultsOf(page)).toEqual([]);
      });
    }
  }

  await test.step("both limits of the life plot are written", async () => {
    await expect(page.locator(".life text.strong")).toHaveText(["1015,40425", "1015,39625"]);
  });

  await test.step("the title and the contributors give the name and the id", async () => {
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Axial position of the gear narrow");
    const link = page.locator('tr[data-path="service/links/fretting"] > td > div').first();
    await expect(link).toHaveText("Fretting of the spacer service.fretting");
    expect(await link.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
  });
});

test("the shares go with the method, and a rate above 1 % is in per cent beside its allowance", async ({ designer: page }) => {
  const model = `tolchain: 1
dimensions: {a: 10 ±0.3, b: 5 0/-0.2}
requirements:
  worst: {formula: a + b, limits: 14..16}
  likely: {formula: a + b, limits: <= 14.916, method: statistical}
`;
  await create(page, "shares", model);
  const contributors = page.getByRole("grid", { name: "Contributors" });
  await open(page, "shares/requirements/worst");
  await expect(contributors).toContainText(/Share of the worst case.*75\.0 %.*25\.0 %/);
  await open(page, "shares/requirements/likely");
  await expect(contributors).toContainText(/Share of the variance.*90\.0 %.*10\.0 %/);
  await expect(page.locator(".notice.fail")).toContainText("44 % are rejected, where 0.27 % are allowed.");
});
