import type { Page } from "@playwright/test";
import { cell, enter, test } from "./fixtures";
import { withPieces } from "./many-pieces";

/** The project of the server's benchmarks: 10,000 dimensions and 2,000 requirements. */
function generated() {
  const dimensions = Array.from({ length: 10_000 }, (_, i) => [
    `d${i}`,
    { size: "15 ±0.1", distribution: i % 50 === 17 ? "uniform" : "normal" },
  ]);
  const requirements = Array.from({ length: 2000 }, (_, r) => {
    const [a, b, c, d, e] = [0, 1, 2, 3, 4].map((k) => `d${5 * r + k}`);
    const formula = `${r % 10 === 7 ? `${a} * ${b} / 15` : `${a} + ${b} - 15`} + ${c} - ${d} + ${e} + d${Math.floor(r / 10) * 50}`;
    return [`r${r}`, { formula, limits: "45 ±0.4", method: "statistical" }];
  });
  return { tolchain: 1, dimensions: Object.fromEntries(dimensions), requirements: Object.fromEntries(requirements) };
}

const rounds = 9;

function report(name: string, times: number[]) {
  console.log(`${name}: ${times.sort((a, b) => a - b)[Math.floor(times.length / 2)].toFixed(0)} ms`);
}

async function median(name: string, step: (round: number) => Promise<unknown>) {
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) {
    const began = performance.now();
    await step(round);
    times.push(performance.now() - began);
  }
  report(name, times);
}

interface Seen {
  sincePress: number;
  sinceEnter: number;
}

/**
 * Runs in the page, and times what a user sees, up to the end of the frame that has a text in the row of d1. That includes the
 * driver's typing, and leaves out its checks before the click and its polling afterwards.
 */
function watchFor(text: string): { painted: Promise<Seen> } {
  const began = { mousedown: 0, keydown: 0 };
  for (const type of ["mousedown", "keydown"] as const) {
    addEventListener(type, ({ timeStamp }) => Object.assign(began, { [type]: timeStamp }), { once: true, capture: true });
  }
  const painted = new Promise<Seen>((resolve) => {
    const end = () => resolve({ sincePress: performance.now() - began.mousedown, sinceEnter: performance.now() - began.keydown });
    const observer = new MutationObserver(() => {
      const cells = [...document.querySelectorAll('tr[data-path="dimensions/d1"] > td')];
      if (!cells.some(({ textContent }) => textContent === text)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(end));
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  return { painted };
}

/** Times the same steps on a page that has nothing to do, which is the driver's own share. */
async function driverAlone(page: Page) {
  await page.setContent(`<table><tr data-path="d"><td data-field="size">15</td></tr></table><input class="cell-input"><p>15.01</p>`);
  await median("the driver's steps on an idle page", async () => {
    await enter(page, "d", "size", "15 ±0.01");
    await page.getByText("15.01", { exact: true }).waitFor();
  });
  await page.close();
}

test("a large project", async ({ server, designer: page }) => {
  const api = `${server.url}/api/v1/projects/large`;
  await page.request.put(`${api}/model`, { data: generated(), headers: { Origin: server.url } });
  await page.request.get(`${api}/results`, { timeout: 60_000 });
  await median("from asking for the page to its first verdict", async () => {
    await page.goto(`${server.url}/projects/large`);
    await page.locator("[data-requirement] .badge.pass").first().waitFor();
  });
  await page.getByRole("link", { name: "Dimensions" }).click();
  await median("from a double click on a cell, through typing, to its new limit", async (round) => {
    await enter(page, "dimensions/d1", "size", `15 ±0.0${round + 1}`);
    await page.getByText(`15.0${round + 1}`, { exact: true }).waitFor();
  });
  const seen: Seen[] = [];
  for (let round = 1; round <= rounds; round++) {
    const watch = await page.evaluateHandle(watchFor, `15.1${round}`);
    await enter(page, "dimensions/d1", "size", `15 ±0.1${round}`);
    seen.push(await watch.evaluate(({ painted }) => painted));
  }
  report(
    "the same by the page's clock, from the first press of the button to the painted limit",
    seen.map(({ sincePress }) => sincePress),
  );
  report(
    "of that, from Enter on",
    seen.map(({ sinceEnter }) => sinceEnter),
  );
  await driverAlone(await page.context().newPage());
  const frames = await page.locator(".grid").evaluate(async (grid) => {
    const times: number[] = [];
    for (let last = performance.now(); times.length < 200; last = performance.now()) {
      grid.scrollTop += 90;
      await new Promise(requestAnimationFrame);
      times.push(performance.now() - last);
    }
    return times.sort((a, b) => a - b);
  });
  console.log(`a frame while scrolling: ${frames[100].toFixed(0)} ms, and ${frames[189].toFixed(0)} ms at 95 %`);
});

test("a project of 100,000 pieces", async ({ server, designer: page }) => {
  for (const [id, model] of Object.entries({ none: withPieces(0, 0), pieces: withPieces(50_000, 20_000) })) {
    const api = `${server.url}/api/v1/projects/${id}`;
    await page.request.put(`${api}/model`, { data: model, headers: { Origin: server.url }, timeout: 60_000 });
    await page.request.get(`${api}/results`, { timeout: 60_000 });
    await median(`${id}: from asking for the page to its first verdict`, async () => {
      await page.goto(`${server.url}/projects/${id}`);
      await page.locator("[data-requirement] .badge").first().waitFor();
    });
  }
  await median("from asking for the measurements to the values of the first batch", async () => {
    await page.goto(`${server.url}/projects/pieces/measurements`);
    await cell(page, "measurements/bore_0", "values").getByText(";").waitFor();
  });
  await median("from a double click on a batch's values, through typing, to its new mean", async (round) => {
    await enter(page, "measurements/bore_0", "values", Array.from({ length: 150 }, (_, i) => `50.2${round + 1}${i % 2}`).join(" "));
    await cell(page, "measurements/bore_0", "mean")
      .getByText(`50.2${round + 1}`)
      .waitFor();
  });
});
