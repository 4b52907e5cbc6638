import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { cell, create, open, test } from "./fixtures";

test("a hit leads to its row, its thread or its change", async ({ designer: page, server }) => {
  const spacers = Array.from({ length: 300 }, (_, i) => `  d${i}: 10 ±0.1`).join("\n");
  await create(page, "winch", `tolchain: 1\nname: Winch\ndimensions:\n${spacers}\n  drum: {size: 18 H7, note: 😀 <b>Reamed</b> in place}`);
  await server.admin("PATCH", "winch/model?reason=The+reamer+chatters", { dimensions: { d1: "11 ±0.1" } });
  await server.admin("POST", "winch/threads", { entry: "dimensions/drum", text: "Which coolant?" });
  await server.admin("POST", "winch/threads", { entry: "dimensions/drum", text: "Развёртка затупилась" });
  await server.admin("POST", "winch/threads/2/resolve", {});

  await open(page, "gearbox");
  await page.keyboard.press("ControlOrMeta+K");
  await page.keyboard.type("Ø18 H7");
  await expect(page.getByRole("option")).toHaveText([/Search all projects for “Ø18 H7”/, /drum.*18 H7.*Winch/]);
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Words to find")).toHaveValue("Ø18 H7");

  await page.getByLabel("Words to find").fill("ream");
  const group = page.getByRole("region", { name: "Winch" });
  await expect(group.locator("mark")).toHaveText(["Reamed", "reamer"]);
  await expect(group).toContainText("<b>Reamed</b>");
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
  await group.getByRole("link", { name: "drum" }).click();
  await expect(cell(page, "dimensions/drum", "id")).toHaveClass(/active/);

  await page.goBack();
  await page.getByRole("link", { name: "Reasons" }).click();
  await expect(group.getByRole("listitem")).toHaveCount(1);
  await group.getByRole("link", { name: "Revision 2" }).click();
  await expect(page.locator("main .activity > li").first()).toContainText("The reamer chatters");

  await page.goto(`${server.url}/search?q=развертки`);
  await group.getByRole("link", { name: "Comment on drum" }).click();
  await expect(page.locator(".thread[aria-current] .prose")).toHaveText("Развёртка затупилась");
  await expect(page.locator(".thread[aria-current] .prose")).toBeInViewport();
});

test("the list of projects keeps its filters, its order and its page in its address", async ({ designer: page }) => {
  await Promise.all(Array.from({ length: 52 }, (_, i) => create(page, `jig${i + 1}`, `tolchain: 1\nname: Jig ${i + 1}`)));
  const names = page.locator(".projects td:first-child a");
  await page.getByPlaceholder("Filter by name or id").fill("jig");
  await page.getByRole("button", { name: "Project", exact: true }).click();
  await expect(page.getByText("Rows 1–50 of 52")).toBeVisible();
  await page.getByRole("link", { name: "Next rows" }).click();
  await page.reload();
  await expect(names).toHaveText(["Jig 51", "Jig 52"]);

  await page.getByRole("button", { name: "Project", exact: true }).click();
  await expect(names.first()).toHaveText("Jig 52");
  await expect(page.getByRole("columnheader", { name: "Project" })).toHaveAttribute("aria-sort", "descending");
  await page.getByLabel("Any verdict").selectOption("fail");
  await expect(page.getByText("No project passes these filters.")).toBeVisible();
  await page.getByPlaceholder("Filter by name or id").fill("four");
  await expect(names).toHaveText(["Four plates"]);
});
