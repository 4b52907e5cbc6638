import { expect, type Locator, type Page } from "@playwright/test";
import { cell, enter, open, test } from "./fixtures";

/** Returns a PDF that has a script, and a page of 400 × 200 for each content. */
function pdf(...contents: string[]): Buffer {
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R /OpenAction << /S /JavaScript /JS (app.alert(1)) >> >>",
    `<< /Type /Pages /Count ${contents.length} /Kids [${contents.map((_, i) => `${3 + 2 * i} 0 R`).join(" ")}] >>`,
    ...contents.flatMap((content, i) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 400 200] /Contents ${4 + 2 * i} 0 R >>`,
      `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    ]),
  ];
  return Buffer.from(
    `%PDF-1.4\n${objects.map((body, i) => `${i + 1} 0 obj\n${body}\nendobj\n`).join("")}trailer\n<< /Root 1 0 R >>\n%%EOF`,
  );
}

async function picture(page: Page, type: string, width = 400): Promise<Buffer> {
  const url = await page.evaluate(
    ([type, width]) => {
      const canvas = Object.assign(document.createElement("canvas"), { width, height: 200 });
      canvas.getContext("2d")?.strokeRect(50, 50, 300, 100);
      return canvas.toDataURL(type);
    },
    [type, width] as const,
  );
  return Buffer.from(url.split(",")[1] ?? "", "base64");
}

/** Drops or pastes a file on the page. */
async function give(page: Page, how: "drop" | "paste", name: string, type: string, bytes: Buffer) {
  await page.evaluate(
    ([how, name, type, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name, { type }));
      const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
      document.querySelector("main")?.dispatchEvent(how === "drop" ? new DragEvent(how, init) : new ClipboardEvent(how, init));
    },
    [how, name, type, [...bytes]] as const,
  );
}

async function upload(page: Page, name: string, data: Buffer): Promise<string> {
  const answer = await page.request.post(new URL(`/api/v1/projects/gearbox/files?name=${name}`, page.url()).href, { data });
  return (await answer.json()).id;
}

async function stored(page: Page, id = "drawing1") {
  return (await (await page.request.get(new URL("/api/v1/projects/gearbox/model", page.url()).href)).json()).drawings?.[id];
}

async function pointOf(page: Page, x: number, y: number): Promise<[number, number]> {
  const box = await page.locator(".drawing-page").boundingBox();
  if (!box) throw new Error("no page is shown");
  return [box.x + x * box.width, box.y + y * box.height];
}

async function drag(page: Page, from: [number, number], to: [number, number]) {
  await page.mouse.move(...(await pointOf(page, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await pointOf(page, ...to)), { steps: 2 });
  await page.mouse.up();
}

/** Returns the red, green and blue in the middle of an image. */
function middleColour(image: Locator): Promise<number[]> {
  return image.evaluate((shown: HTMLImageElement) => {
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    context?.drawImage(shown, -shown.naturalWidth / 2, -shown.naturalHeight / 2);
    return [...(context?.getImageData(0, 0, 1, 1).data.slice(0, 3) ?? [])];
  });
}

const near = (x: number, y: number) => [expect.closeTo(x, 2), expect.closeTo(y, 2)];

test("marks on a pasted screenshot are live, light up with the chain, and outlast a new revision", async ({ designer: page }) => {
  await open(page, "gearbox/requirements/end_play");
  await give(page, "paste", "image.png", "image/png", await picture(page, "image/png"));
  await expect(page.getByLabel("Belongs to")).toHaveValue("requirements/end_play");
  await page.getByRole("dialog").getByRole("button", { name: "Attach" }).click();

  await page.getByRole("combobox", { name: "Mark" }).selectOption("dimensions/collar");
  await page.getByRole("button", { name: "Arrow", exact: true }).click();
  await drag(page, [0.2, 0.3], [0.6, 0.31]);
  await page.getByRole("combobox", { name: "Mark" }).selectOption("dimensions/length");
  await page.getByRole("button", { name: "Balloon", exact: true }).press("Enter");
  await page.keyboard.press("Enter");
  const marks = async () => Object.values((await stored(page)).marks ?? {});
  const arrow = { label: "1", of: "dimensions/collar", from: near(0.2, 0.3), to: near(0.6, 0.3) };
  await expect.poll(marks).toEqual([arrow, { label: "2", of: "dimensions/length", at: near(0.5, 0.5) }]);

  await drag(page, [0.5, 0.5], [0.7, 0.8]);
  await expect.poll(async () => (await marks())[1]).toMatchObject({ at: near(0.7, 0.8) });
  await page.keyboard.press("Shift+ArrowLeft");
  const { width = 0 } = (await page.locator(".drawing-page").boundingBox()) ?? {};
  await expect.poll(async () => (await marks())[1]).toMatchObject({ at: near(0.7 - 20 / width, 0.8) });
  await page.keyboard.press("Delete");
  await expect.poll(marks).toEqual([arrow]);
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(page.locator(".drawing-mark.unlit")).toContainText("100 ±0.2");
  await page.getByRole("button", { name: "Zoom in" }).click();
  await expect.poll(async () => (await page.locator(".drawing-page").boundingBox())?.width).toBeCloseTo(width * Math.SQRT2, 0);

  const buffer = await picture(page, "image/png", 500);
  await page.getByLabel("New revision").setInputFiles({ name: "b.png", mimeType: "image/png", buffer });
  await page.getByRole("dialog").getByLabel("Revision", { exact: true }).fill("B");
  await page.getByRole("dialog").getByRole("button", { name: "Attach" }).click();
  await page.getByRole("button", { name: "The places are right" }).click();
  await expect(page.locator("main")).not.toContainText("earlier revision");
  await expect.poll(async () => (await stored(page)).placed_on).toBe(`${(await stored(page)).file}/1`);
  expect(await marks()).toHaveLength(2);

  await expect(page.locator('.workspace[data-stale="false"]')).toBeVisible();
  await open(page, "gearbox/requirements/end_play");
  await enter(page, "dimensions/collar", "size", "50 ±0.04");
  await expect(page.getByRole("region", { name: "On the drawings" }).locator(".drawing-mark.lit")).toContainText("50 ±0.04");
  await expect(page.locator('.workspace[data-stale="false"]')).toBeVisible();
  await open(page, "gearbox/history");
  await expect(page.locator("main")).toContainText(/replaced the file of Screenshot.*drew an arrow for Collar width on Screenshot/s);
  await expect(page.locator("main")).not.toContainText(/[0-9a-f]{64}/);
});

test("the chosen page of a PDF is rendered and stored, also for one that came by the API", async ({ technologist: page, server }) => {
  const dialogs: string[] = [];
  page.on("dialog", (dialog) => {
    dialogs.push(dialog.type());
    return dialog.accept();
  });
  await open(page, "gearbox/dimensions");
  const pages = pdf("1 0 0 rg 0 0 400 200 re f", "0 0 1 rg 0 0 400 200 re f");
  await give(page, "drop", "shaft.pdf", "application/pdf", pages);
  await page.getByLabel("Page, of 2").fill("2");
  await expect.poll(() => middleColour(page.getByRole("img", { name: "The page" }))).toEqual([0, 0, 255]);
  await page.getByRole("dialog").getByRole("button", { name: "Attach" }).click();
  await expect.poll(() => stored(page)).toMatchObject({ name: "shaft", page: 2, picture_of: expect.stringMatching(/\/2$/) });

  const { file } = await stored(page);
  const marks = { m: { of: "processes/route/cuts/S5", at: [0.1, 0.1] } };
  await server.admin("PATCH", "gearbox/model", { drawings: { sent: { file, marks } } });
  await page.getByRole("combobox", { name: "Drawing", exact: true }).selectOption("drawings/sent");
  await expect.poll(() => middleColour(page.getByRole("img", { name: "sent" }))).toEqual([255, 0, 0]);
  await expect.poll(async () => (await stored(page, "sent")).picture_of).toBe(`${file}/1`);
  await enter(page, "drawings/sent/marks/m", "of", "route.S4");
  await expect.poll(async () => (await stored(page, "sent")).marks.m.of).toBe("processes/route/cuts/S4");
  await expect(cell(page, "drawings/sent/marks/m", "of")).toHaveText("route.S4");
  const data = { processes: { route: { cuts: { S4: null } } } };
  await expect(await page.request.patch(new URL("/api/v1/projects/gearbox/model", page.url()).href, { data })).toBeOK();
  await expect(page.locator(".drawing-mark")).toHaveCount(0);
  expect(dialogs).not.toContain("alert");
});

test("a file that could run as a page is refused, and is only ever downloaded", async ({ designer: page, server }) => {
  await open(page, "gearbox/drawings");
  const svg = Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" onload="localStorage.ran = 1"><script>localStorage.ran = 1</script></svg>',
  );
  const huge = await picture(page, "image/png");
  huge.writeUInt32BE(1_000_000, 16);
  for (const [name, buffer, refusal] of [
    ["a.svg", svg, "not a PDF, a PNG or a JPEG"],
    ["a.png", Buffer.from("<html><script>localStorage.ran = 1</script>"), "not a PDF, a PNG or a JPEG"],
    ["a.png", huge, "past the limit of 25 million"],
    ["a.pdf", Buffer.from("%PDF-1.4 and no more"), "The PDF is damaged"],
  ] as const) {
    await give(page, "drop", name, "", buffer);
    await expect(page.getByRole("dialog").getByRole("alert")).toContainText(refusal);
    await expect(page.getByRole("dialog").getByRole("button", { name: "Attach" })).toBeDisabled();
    await page.getByRole("button", { name: "Cancel" }).click();
  }

  const file = await upload(page, "a.svg", svg);
  await server.admin("PATCH", "gearbox/model", { drawings: { sent: { file } } });
  await expect(page.locator("main").getByRole("alert")).toContainText("not a PDF, a PNG or a JPEG");
  const download = page.waitForEvent("download");
  await page.evaluate((url) => location.assign(url), `/api/v1/projects/gearbox/files/${file}`);
  expect((await download).suggestedFilename()).toBe("a.svg");
  expect(await page.evaluate(() => localStorage.ran)).toBeUndefined();
});

test("a text that would lie over another gives way until there is room", async ({ designer: page, server }) => {
  await open(page, "gearbox/drawings");
  const file = await upload(page, "a.png", await picture(page, "image/png"));
  const marks = { a: { of: "dimensions/collar", label: "1", at: [0.46, 0.5] }, b: { of: "dimensions/seat", label: "2", at: [0.5, 0.5] } };
  await server.admin("PATCH", "gearbox/model", { drawings: { crowded: { file, marks } } });
  const sheet = page.getByRole("group", { name: "crowded" });
  await expect(sheet.getByText("20 ±0.1")).toBeVisible();
  await expect(sheet.getByText("50 ±0.05")).toBeHidden();
  for (let i = 0; i < 5; i++) await sheet.press("+");
  await expect(sheet.getByText("50 ±0.05")).toBeVisible();
});

test("a photograph is turned as its EXIF data says", async ({ designer: page, server }) => {
  await open(page, "gearbox/drawings");
  const plain = await picture(page, "image/jpeg");
  const turnedRight = Buffer.from("ffe100224578696600004d4d002a00000008000101120003000000010006000000000000", "hex");
  const file = await upload(page, "photo.jpg", Buffer.concat([plain.subarray(0, 2), turnedRight, plain.subarray(2)]));
  await server.admin("PATCH", "gearbox/model", { drawings: { photo: { file } } });
  const { width = 0, height = 0 } = (await page.getByRole("img", { name: "photo" }).boundingBox()) ?? {};
  expect(width / height).toBeCloseTo(0.5);
});
