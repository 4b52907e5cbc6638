// The pictures of the guides, which no tutorial shows.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { enter, open, test } from "../../tests/fixtures";
import { crop, wholeWindow } from "./pictures";
import { goTo, quotesOf, repositoryFile, summary } from "./steps";

test("the window, and every screen in its list", async ({ designer: page }) => {
  const quoted = quotesOf("screens.md");
  await open(page, "four-plates");
  await quoted(summary(page), "Stack height: worst case outside the limits", "0.573 ppm");

  await open(page, "gearbox/dimensions");
  const list = page.getByRole("navigation").filter({ has: page.getByRole("link", { name: "Overview" }) });
  await quoted(list, ...(await list.getByRole("link").allTextContents()).map((title) => title.trim()));
  await enter(page, "dimensions/collar", "size", "50 ±0.08");
  await expect(page.getByLabel("Activity")).toContainText("1,781 ppm");
  await goTo(page, "Overview");
  await expect(page.locator("main")).toContainText("1,781 ppm");
  await wholeWindow("screens-window", page, { width: 1280, height: 720 });
});

test("the bench", async ({ technologist: page }) => {
  await open(page, "numbered-gearboxes/bench?serials=H07,S07,F07,R07");
  await expect(page.locator(".unit-verdict")).toHaveText("✓ This unit will work");
  await expect(page.locator(".take")).toContainText("Take 2 mm");
  await page.setViewportSize({ width: 1024, height: 1200 });
  await crop("bench", page.locator("h1"), page.locator(".bench"));
});

test("a drawing with its marks", async ({ server, designer: page }) => {
  const sheet = await page.context().newPage();
  await sheet.setContent(readFileSync(repositoryFile("web/scripts/screenshots/shaft.svg"), "utf8"));
  const data = await sheet.locator("svg").screenshot();
  await sheet.close();
  const upload = await page.request.post(`${server.url}/api/v1/projects/gearbox/files?name=shaft.png`, { data });
  const marks = {
    m1: { of: "dimensions/length", label: "1", from: [0.2, 0.15], to: [0.8, 0.15] },
    m2: { of: "dimensions/seat", label: "2", from: [0.2, 0.25], to: [0.32, 0.25] },
    m3: { of: "dimensions/collar", label: "3", from: [0.32, 0.25], to: [0.62, 0.25] },
    m4: { of: "processes/route/cuts/S5", label: "4", at: [0.68, 0.75], tip: [0.62, 0.63] },
    m5: { of: "processes/route/cuts/S4", label: "5", at: [0.26, 0.75], tip: [0.32, 0.63] },
    m6: { of: "requirements/end_play", label: "6", at: [0.14, 0.85] },
  };
  const shaft = { part: "shaft", number: "GB-102", revision: "A", file: (await upload.json()).id, marks };
  await server.admin("PATCH", "gearbox/model", { drawings: { shaft } });

  await page.setViewportSize({ width: 1280, height: 720 });
  await open(page, "gearbox/drawings");
  await page.getByRole("combobox", { name: "Chain" }).selectOption("end_play");
  await expect(page.locator("main")).toContainText("50 ±0.05");
  await expect(page.locator(".drawing-page img")).toHaveJSProperty("complete", true);
  await crop("drawings", page.locator("main .heading").first(), page.locator(".drawing-page"));
});
