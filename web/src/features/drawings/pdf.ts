// This file alone imports pdf.js, which is large, and so it is fetched only when a PDF is to be rendered.

import { GlobalWorkerOptions, getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Bytes } from "./header";

GlobalWorkerOptions.workerSrc = "/assets/pdf.worker.js";

/** The longer side of a rendering has this many pixels, which is 250 dpi on A3. Its area stays below what any browser allows. */
const longerSide = 4096;

/** A picture within a PDF is not decoded if it has more pixels. A scan of A0 at 300 dpi has 140 million. */
const mostImagePixels = 150e6;

/** Renders a page as a PNG, and counts the pages. There is no picture if the page is past the last. */
export async function renderPage(bytes: Bytes, number: number, wanted: AbortSignal): Promise<{ png?: Blob; pages: number }> {
  // Only pdf.js's viewer runs the scripts of a PDF, and it is not used here. The worker takes over its data, so it gets a copy.
  const task = getDocument({
    data: bytes.slice(),
    isEvalSupported: false,
    enableXfa: false,
    useWasm: false,
    wasmUrl: "/assets/",
    maxImageSize: mostImagePixels,
    verbosity: 0,
  });
  async function render(): Promise<{ png?: Blob; pages: number }> {
    const pdf = await task.promise;
    if (number > pdf.numPages) return { pages: pdf.numPages };
    const page = await pdf.getPage(number);
    const { width, height } = page.getViewport({ scale: 1 });
    const viewport = page.getViewport({ scale: longerSide / Math.max(width, height) });
    const canvas = document.createElement("canvas");
    canvas.width = Math.max(Math.round(viewport.width), 1);
    canvas.height = Math.max(Math.round(viewport.height), 1);
    await page.render({ canvas, viewport, intent: "print" }).promise; // A page for printing is also rendered in a hidden tab.
    const png = await new Promise<Blob | null>((done) => canvas.toBlob(done, "image/png"));
    if (!png) throw new Error("the canvas gave no picture");
    return { png, pages: pdf.numPages };
  }
  try {
    const givenUp = new Promise<never>((_, fail) => wanted.addEventListener("abort", () => fail(wanted.reason)));
    return await Promise.race([render(), givenUp]);
  } finally {
    void task.destroy();
  }
}
