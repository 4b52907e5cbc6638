import { writeFileSync } from "node:fs";
import { expect, type Locator, type Page } from "@playwright/test";
import { palettePng } from "./palette";
import { repositoryFile } from "./steps";

/** Is the room that is left around the elements of a picture, in CSS pixels. */
const margin = 8;

/** Writes a screenshot into docs/pictures. The browser decodes it, in a page of its own that no security policy binds. */
async function save(page: Page, name: string, png: Buffer): Promise<void> {
  const blank = await page.context().newPage();
  const { width, height, base64 } = await blank.evaluate(
    async (url) => {
      const image = await createImageBitmap(await (await fetch(url)).blob());
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      if (!context) throw new Error("the browser has no canvas");
      context.drawImage(image, 0, 0);
      const reader = new FileReader();
      reader.readAsDataURL(new Blob([context.getImageData(0, 0, image.width, image.height).data]));
      await new Promise((resolve) => reader.addEventListener("load", resolve));
      return { width: image.width, height: image.height, base64: String(reader.result).split(",")[1] ?? "" };
    },
    `data:image/png;base64,${png.toString("base64")}`,
  );
  await blank.close();
  writeFileSync(repositoryFile(`docs/pictures/${name}.png`), palettePng({ width, height, rgba: Buffer.from(base64, "base64") }));
}

/** Waits until no figure is a first estimate or is behind the model, and takes the pointer off the page. */
async function settle(page: Page): Promise<void> {
  await expect(page.locator('.refining, [data-stale="true"]')).toHaveCount(0);
  await page.mouse.move(0, 0);
}

/** Saves a picture of the least rectangle that holds some elements. */
export async function crop(name: string, first: Locator, ...others: Locator[]): Promise<void> {
  const page = first.page();
  await settle(page);
  const boxes = [];
  for (const element of [first, ...others]) {
    await expect(element).toBeInViewport({ ratio: 0.99 });
    boxes.push(await element.evaluate((shown): DOMRect => shown.getBoundingClientRect().toJSON()));
  }
  const x = Math.min(...boxes.map((box) => box.left)) - margin;
  const y = Math.min(...boxes.map((box) => box.top)) - margin;
  const width = Math.max(...boxes.map((box) => box.right)) + margin - x;
  const height = Math.max(...boxes.map((box) => box.bottom)) + margin - y;
  await save(page, name, await page.screenshot({ clip: { x, y, width, height }, animations: "disabled" }));
}

/** Saves a picture of the whole window, at a size of its own. */
export async function wholeWindow(name: string, page: Page, size: { width: number; height: number }): Promise<void> {
  const before = page.viewportSize() ?? size;
  await page.setViewportSize(size);
  await settle(page);
  // The charts take their new width in the frame after a resize.
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await save(page, name, await page.screenshot({ animations: "disabled" }));
  await page.setViewportSize(before);
}

/** Saves a picture of the first two pages of a PDF, side by side, and returns the text of all its pages. */
export async function firstPages(name: string, page: Page, pdf: Buffer): Promise<string> {
  const viewer = await page.context().newPage();
  await viewer.setContent(`<body style="margin: 0"><main style="display: inline-flex; gap: 8px; padding: 8px; background: #d5d8de">`);
  for (const file of ["pdf.worker.mjs", "pdf.mjs"]) {
    await viewer.addScriptTag({ path: repositoryFile(`web/node_modules/pdfjs-dist/legacy/build/${file}`), type: "module" });
  }
  await viewer.waitForFunction(() => "pdfjsLib" in globalThis && "pdfjsWorker" in globalThis);
  const text = await viewer.evaluate(async (base64) => {
    const { pdfjsLib } = globalThis as unknown as { pdfjsLib: typeof import("pdfjs-dist") };
    const file = await pdfjsLib.getDocument({ data: atob(base64) }).promise;
    const words = [];
    for (let number = 1; number <= file.numPages; number++) {
      const sheet = await file.getPage(number);
      words.push(...(await sheet.getTextContent()).items.map((item) => ("str" in item ? item.str : "")));
      if (number > 2) continue;
      const viewport = sheet.getViewport({ scale: 1.5 });
      // At 1.5 device pixels to a CSS pixel, a side that is a multiple of 3 is shown without resampling, and so stays sharp.
      const [width, height] = [viewport.width, viewport.height].map((side) => 3 * Math.ceil(side / 3));
      const canvas = Object.assign(document.createElement("canvas"), { width, height });
      canvas.style.width = `${canvas.width / devicePixelRatio}px`;
      document.querySelector("main")?.append(canvas);
      await sheet.render({ canvas, viewport }).promise;
    }
    return words.join(" ").replace(/\s+/g, " ");
  }, pdf.toString("base64"));
  await save(page, name, await viewer.locator("main").screenshot());
  await viewer.close();
  return text;
}
