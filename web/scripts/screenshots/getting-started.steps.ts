import { readFileSync } from "node:fs";
import { test as base, expect, type Page } from "@playwright/test";
import { join, paste, toLastRow, typeKeys } from "../../tests/fixtures";
import { Server } from "../../tests/server";
import { crop } from "./pictures";
import { chooseFace, download, goTo, press, quotesOf, repositoryFile, section, summary } from "./steps";

const quoted = quotesOf("getting-started.md");

// The reader starts a server in an empty folder, and makes the owner's account.
const test = base.extend<{ owner: Page }>({
  owner: async ({ page }, use, info) => {
    const server = new Server(info.outputPath("data"));
    await server.start([]);
    try {
      await join(page, server.links[0] ?? "", "anna");
      await use(page);
    } finally {
      await server.kill();
    }
  },
});

test("from a spreadsheet to the report", async ({ owner: page }) => {
  const sheet = readFileSync(repositoryFile("docs/getting-started.md"), "utf8").match(/```csv.*\n([^`]+)```/)?.[1] ?? "";
  await page.setViewportSize({ width: 960, height: 1800 });
  await page.getByRole("heading", { name: "Projects" }).click();
  await paste(page, sheet);
  await page.getByLabel("Its limits").fill("0.5..0.8");
  await quoted(page.locator("main"), "Read as");
  await expect(page.getByRole("row", { name: "Washer" })).toContainText("2 ±0.04");
  await crop("start-sheet", section(page, "New project"));
  await page.setViewportSize({ width: 1280, height: 1800 });
  await press(page, "Create");

  await quoted(page.locator("main"), "0.600 mm", "0.560 … 0.850 mm", "0.614 … 0.796 mm", "784 ppm");
  await quoted(page.locator(".notice.fail"), "off centre");
  await crop("start-verdict", page.locator("h1"), section(page, "Distribution"), section(page, "Chain"));

  await press(page, "Find nominals");
  await quoted(section(page, "What should I change?"), "2.055 ±0.04");
  await crop("start-nominals", section(page, "What should I change?"));
  await press(page, "Apply the change of Washer");
  await quoted(page.getByTestId("worst-case"), "0.505 … 0.795 mm");
  await quoted(summary(page), "Pass");

  await goTo(page, "Export");
  await crop("start-export", page.locator("h1"), page.locator("main table").first());
  const pdf = page.getByRole("row", { name: "Report" }).first().getByRole("link", { name: "PDF" });
  expect((await download(pdf)).toString("latin1")).toMatch(/^%PDF-/);
});

test("from a STEP file", async ({ owner: page }) => {
  await page.getByLabel("Start from").selectOption({ label: "A spreadsheet, a STEP file or a model" });
  await press(page, "A STEP assembly");
  await expect(section(page, "New project")).toContainText("idler.step");
  await press(page, "Create");
  await chooseFace(page, "First face", "Pulley", "7: plane at z = 38");
  await chooseFace(page, "Second face", "Collar", "1: plane at z = 38.5");
  const chain = section(page, "Chain");
  await quoted(chain, "assumed");
  await expect(chain.getByPlaceholder("2 ±0.1")).toBeVisible();
  await chain.getByLabel("Limits").fill("0.3..0.9");
  await page.getByRole("combobox", { name: "Section" }).selectOption({ label: "across y" });
  await crop("cad", page.getByRole("img", { name: "The parts of the CAD file" }), chain);
  await press(page, "Add the requirement");
  await quoted(page.getByTestId("worst-case"), "0.400 … 0.800 mm");
  await quoted(summary(page), "Pass");
});

test("from the keyboard", async ({ owner: page }) => {
  await page.getByLabel("Name", { exact: true }).fill("Gear end play");
  await press(page, "Create");
  await goTo(page, "Dimensions");
  await toLastRow(page, "Dimensions");
  await typeKeys(page, "housing\t40.6 +0.15/0\ngear\t38 0/-0.06\nwasher\t2 +-0.04\n");
  await expect(page.locator('tr[data-path="dimensions/washer"]')).toContainText("2.04");
  await goTo(page, "Requirements");
  await toLastRow(page, "Requirements");
  await typeKeys(page, "end_play\thousing - gear - washer\t0.5..0.8\n");
  await page.locator('tr[data-path="requirements/end_play"]').getByRole("link").last().click();
  await quoted(page.locator("main"), "0.560 … 0.850 mm", "784 ppm");
});
