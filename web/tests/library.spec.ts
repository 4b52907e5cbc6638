import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { cell, create, enter, open, test } from "./fixtures";

const bearings = `
tolchain: 1
name: Bearings
parts:
  bearing: {name: Ball bearing, number: "6310", revision: A}
dimensions:
  width: {name: Width, size: 15 0/-0.12, from: bearing.left, to: bearing.right}
`;

function assembly(name: string, limits: string) {
  const gap = { name: "End play", from: "bearing.right", to: "housing.cover", limits };
  return { name, joints: { seat: { from: "housing.seat", to: "bearing.left" } }, requirements: { gap } };
}

const housing = { tolchain: 1, dimensions: { depth: { size: "15.2 ±0.05", from: "housing.seat", to: "housing.cover" } } };

async function expectAccessible(page: Page) {
  await expect(page.locator('main [data-stale="true"]')).toHaveCount(0);
  expect((await new AxeBuilder({ page }).setLegacyMode().include("main").analyze()).violations).toEqual([]);
}

test("a shared part is published, used, changed with its effect in view, released and taken in", async ({ designer: page, server }) => {
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const main = page.locator("main");
  await create(page, "stock", bearings);
  for (const id of ["blower", "winch"]) await create(page, id, JSON.stringify({ ...housing, name: id }));
  await server.admin("PUT", "secret/model", housing);

  await open(page, "shared-bearings");
  await expect(main).toContainText("Two assemblies use this bearing.");

  await open(page, "stock/shared");
  await button("Publish…").click();
  await button("Publish").click();
  await expect(main.getByRole("row", { name: /Ball bearing 6310/ })).toContainText("Released");

  await page.goto(new URL("/library", page.url()).href);
  await page.getByRole("searchbox", { name: "Filter the library" }).fill("6310");
  await expect(main.getByRole("row")).toHaveCount(2);
  await button("Use in…").click();
  await page.getByRole("dialog").getByLabel("Project").selectOption("blower");
  await button("See the effect").click();
  await expect(main).toContainText("15 0/-0.12");
  await button("Use it").click();
  await expect(page.getByRole("region", { name: "Used here" })).toContainText("Up to date");
  await expectAccessible(page);
  for (const id of ["winch", "secret"]) await server.admin("POST", `${id}/pins`, { project: "stock", item: 1 });
  await server.admin("PATCH", "blower/model", assembly("Blower", "0.1..0.4"));
  await server.admin("PATCH", "winch/model", assembly("Winch", "0.1..0.6"));
  await server.admin("PATCH", "secret/model", assembly("Turbine", "0.1..0.4"));

  await page.getByRole("link", { name: "Dimensions", exact: true }).click();
  const shared = page.locator("tr", { has: page.getByRole("img", { name: "Shared" }) });
  await shared.locator('[data-field="size"]').dblclick();
  await expect(main.getByRole("alert")).toHaveText("This row is shared, and cannot be changed here.");
  await expect(main).toContainText("Width comes with Ball bearing, revision A, of the project stock.");

  await open(page, "stock/proposals");
  await page.getByLabel("Title").fill("Skip the face grinding");
  await button("Start a proposal").click();
  await expect(page).toHaveURL(/proposals\/1\/review$/);
  await page.getByRole("link", { name: "Dimensions", exact: true }).click();
  await enter(page, "dimensions/width", "size", "15 0/-0.25");
  await page.getByRole("link", { name: "Review", exact: true }).click();
  const impact = page.getByRole("region", { name: "Effect on the assemblies that use it" });
  await expect(impact).toContainText("With new failures: 1 · Moved, with no new failure: 1 · Hidden from you: 1");
  await expect(impact.locator("tr.whole a")).toHaveText(["Blower", "Winch"]);
  // The widest gap is 15.25 - 14.88 = 0.37 before, and 15.25 - 14.75 = 0.5 after. The blower allows 0.4.
  await expect(impact.getByRole("row", { name: /End play/ }).first()).toContainText("✓ Pass → ✕ Fail+0.030 mm → −0.100 mm");
  await expect(main).not.toContainText(/Turbine|secret/);
  await expectAccessible(page);

  await page.getByLabel("Reason").fill("It saves an operation");
  for (const step of ["Submit", "Approve", "Merge", "Release as revision B…"]) await button(step).click();
  await expect(page.getByLabel("What has changed, and why")).toHaveValue("It saves an operation");
  await button("Release").click();
  await expect(main).toContainText("released Ball bearing 6310 as revision B");

  await open(page, "winch/shared");
  await expect(main).toContainText("Revision B is out");
  await main.getByRole("link", { name: "Review proposal 1" }).click();
  await expect(main).toContainText("released revision B in the library");
  await expect(main).toContainText("updated Ball bearing from revision A to B");
  for (const step of ["Approve", "Merge"]) await button(step).click();
  await expect(main).toContainText("merged it as revision");

  await page.goto(new URL("/library/stock/1", page.url()).href);
  const users = page.getByRole("region", { name: "Where it is used" });
  await expect(users.getByRole("row")).toHaveText([/Blower.*Revision A.*Revision B is out/, /Winch.*Revision B.*Up to date/]);
  await expect(users).toContainText("1 project of which you are no member.");
  await expectAccessible(page);

  // A copy keeps the name of its source, so the two are told apart by their ids.
  await server.admin("POST", "winch/copy", { to: "hoist" });
  await server.admin("PUT", "hoist/members/designer", { role: "viewer" });
  await page.reload();
  await expect(users.getByRole("link")).toHaveText(["Blower", "Winch (hoist)", "Winch (winch)"]);

  // After a release, an update goes into a proposal, and the part can be detached there.
  await server.admin("POST", "blower/baselines", { name: "Issue 1", release: true });
  await users.getByRole("link", { name: "Blower" }).click();
  await main.getByRole("link", { name: "Update…" }).click();
  await button("Start a proposal").click();
  await expect(main).toContainText("Merging it would make these fail: End play");
  await page.getByRole("navigation").getByRole("link", { name: "Shared parts" }).click();
  await button("Detach…").click();
  await button("Detach").click();
  await expect(main).toContainText("This project uses nothing from the library.");
  await page.getByRole("link", { name: "Dimensions", exact: true }).click();
  await expect(cell(page, "dimensions/depth", "size")).toBeVisible();
  await expect(shared).toHaveCount(0);
});

test("a pinned plan offers no choice of datums, which only its owner could take", async ({ designer: page, server }) => {
  await server.admin("POST", "gearbox/publications", { entry: "parts/shaft" });
  await server.admin("POST", "idler-pulley/pins", { project: "gearbox", item: 1 });
  const choices = { gearbox: 1, "idler-pulley": 0 };
  for (const [id, count] of Object.entries(choices)) {
    await open(page, `${id}/process`);
    await expect(page.getByRole("heading", { name: "Tolerance chart" })).toBeVisible();
    await expect(page.getByRole("button", { name: "Find the best plan" })).toHaveCount(count);
  }
});
