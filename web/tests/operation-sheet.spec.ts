import { expect, type Page } from "@playwright/test";
import { cell, create, enter, open, test } from "./fixtures";

/** Returns a shaft with many shoulders, whose names are long. */
function longShaft(): string {
  const faces = Array.from({ length: 12 }, (_, i) => `торец_ступени_${i + 1}`);
  const each = (write: (face: string, i: number) => string): string => faces.map(write).join(", ");
  const cut = (face: string, i: number): string =>
    `S${i}: {name: Подрезать торец начисто и снять фаску, op: 10, step: ${i}, surface: ${face}, datum: A, tolerance: 0.123, min_stock: 0.5, max_stock: 3}`;
  return `tolchain: 1
parts: {shaft: {faces: {A: left, ${each((face) => `${face}: right`)}}}}
dimensions: {${each((face, i) => `length_of_step_${i}: {name: Длина до торца ступени, size: ${5 + 4 * i * i} ±0.2, from: shaft.A, to: shaft.${face}}`)}}
processes:
  route:
    part: shaft
    blank: {${each((face, i) => `Z${i}: {from: A, to: ${face}, tolerance: 1}`)}}
    cuts: {${each(cut)}, H1: {op: 20, surface: торец_ступени_7, layer: 0.8..1, growth: 0..0.01, distortion: 0.02, remains: 0.5..1}}
`;
}

/** Returns the texts of the chart that lie on another, or beyond its edge. */
function crowdedLabels(page: Page): Promise<string[]> {
  return page.locator(".tolerance-chart svg").evaluate((svg: SVGSVGElement) => {
    const labels = [...svg.querySelectorAll("text")].filter((label) => label.textContent).map((label) => ({ label, box: label.getBBox() }));
    const touch = (a: DOMRect, b: DOMRect): boolean =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    const cutOff = ({ x, width }: DOMRect): boolean => x < -1 || x + width > svg.width.baseVal.value + 1;
    return labels
      .filter(({ box }, i) => cutOff(box) || labels.slice(0, i).some((other) => touch(box, other.box)))
      .map(({ label }) => label.textContent ?? "");
  });
}

test("the machine of an op shows in the part's other plans, and reaches the operation sheet", async ({ technologist: page }) => {
  await open(page, "flange/process/facing?columns=Equipment");
  await enter(page, "processes/facing/cuts/S2", "machine", "");
  await open(page, "flange/process/turning?columns=Equipment");
  await enter(page, "processes/turning/cuts/R2", "machine", "Lathe 7");
  await enter(page, "processes/turning/cuts/R2", "gauge", "Snap gauge 12");
  await expect(cell(page, "processes/turning/cuts/R3", "machine").locator(".placeholder")).toHaveText("Lathe 7");
  await expect(cell(page, "processes/turning/cuts/R3", "gauge")).not.toContainText("Snap gauge 12");
  const sheet = () => page.evaluate(async () => (await fetch("/api/v1/projects/flange/operations?format=html")).text());
  await expect.poll(sheet).toMatch(/Operation 20.*Lathe 7.*Snap gauge 12.*Operation 30/s);
  await open(page, "flange/process/facing?columns=Equipment");
  await expect(cell(page, "processes/facing/cuts/S2", "machine").locator(".placeholder")).toHaveText("Lathe 7");
});

test("the labels of a long plan's chart are apart, in both languages", async ({ technologist: page }) => {
  await create(page, "long", longShaft());
  for (const language of ["en", "ru"]) {
    await page.evaluate((chosen) => localStorage.setItem("tolchain.language", chosen), language);
    await open(page, "long/process/route");
    await expect(page.locator('.tolerance-chart [data-row="S11"]')).toContainText(/^Подрезать.*S11/);
    await expect.poll(() => crowdedLabels(page)).toEqual([]);
  }
});
