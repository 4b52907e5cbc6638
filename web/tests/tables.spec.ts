import { expect, type Page } from "@playwright/test";
import { addRow, begin, cell, enter, open, paste, test, toLastRow, typeKeys } from "./fixtures";

/** Finds the id of each dimension, without the name that stands before it. */
const rowsOf = (page: Page) => page.locator("tr[data-path^='dimensions/']").locator(".id:not(:has(.entry-id)), .id .entry-id");
const undo = (page: Page) => page.keyboard.press("ControlOrMeta+Z");

test("the last row overwrites nothing, and keeps what is typed", async ({ designer: page }, info) => {
  await open(page, "four-plates/dimensions");
  await addRow(page, "Dimensions", "h1", "99 ±1");
  await expect(page.getByRole("alert")).toContainText("The id h1 is taken");
  await expect(cell(page, "dimensions/h1", "size")).toHaveText("15 ±0.009");
  await page.screenshot({ path: info.outputPath("taken.png") });
  await page.getByRole("link", { name: "Scatter" }).click();
  await page.reload();
  await expect(cell(page, "+", "size")).toHaveText("99 ±1");

  await page.getByLabel("Filter").fill("h2");
  await enter(page, "+", "id", "shim");
  await expect(page.getByLabel("Activity")).toContainText("added dimension shim");
  await addRow(page, "Dimensions", "spacer", "4 ±0.1", "uniform");
  await expect(page.getByLabel("Activity")).toContainText("spacer distribution");

  await page.getByLabel("Filter").fill("");
  await cell(page, "+", "id").click();
  await paste(page, "x\t1\ny\t2\nx\t3");
  await expect(page.getByRole("alert")).toContainText("rows 1 and 3 both have the id x");
  await expect(rowsOf(page)).toHaveText(["h1", "h2", "h3", "h4", "shim", "spacer"]);
  await expect(cell(page, "dimensions/h1", "id")).toHaveText("Plate 1 h1");
  await paste(page, "x\t1\nh2\t2");
  await expect(page.getByRole("alert")).toContainText("the id h2 is taken");
  await typeKeys(page, "washer\t");
  await paste(page, "2 ±0.1\tuniform\t\t\t\t\t\tsurplus");
  await expect(page.getByRole("alert")).toContainText("no place for 1 pasted cell");
  await expect(cell(page, "dimensions/washer", "size")).toHaveText("2 ±0.1");
  await expect(cell(page, "+", "id")).toHaveText("+ dimension");
});

test("rows are typed one after another with the keyboard alone", async ({ designer: page }) => {
  await open(page, "four-plates/dimensions");
  await toLastRow(page, "Dimensions");
  await typeKeys(page, "bore\t40 +0.1/0\t\t\thousing.A\thousing.B\n");
  await typeKeys(page, "gear\t39.8 0/-0.1\t\t\tgear.A\tgear.B\trad\tSpur gear\t");
  await typeKeys(page, "shim\t0.1\t\t\t\t\t\t\t");
  await typeKeys(page, "spacer\t4\t5");
  await expect(page.getByRole("alert")).toContainText("Min, mm is worked out");
  await expect(rowsOf(page)).toHaveText(["h1", "h2", "h3", "h4", "bore", "gear", "shim", "spacer"]);
  await expect(page.locator('tr[data-path="dimensions/gear"]')).toContainText(/gear\.A.*gear\.B.*radial.*Spur gear/);

  await page.getByRole("link", { name: "Scatter" }).press("Enter");
  await page.getByRole("grid").focus();
  await typeKeys(page, "\t\t\t4\t");
  await expect(page.getByLabel("Activity")).toContainText("h1 sigma level");
  await typeKeys(page, "1.33");
  await expect(page.locator(".popover")).toHaveText("cpk and Sigma level both set the scatter; keep one");
  await page.keyboard.press("Escape");

  await page.getByRole("link", { name: "Assembly" }).press("Enter");
  await toLastRow(page, "Joints");
  await typeKeys(page, "seat\thousing.A\tgear.A\t\tbore\tpin\n");
  await expect(page.getByRole("alert")).toContainText('Pin: pin uses "pin", and there is no such dimension');
  await page.getByRole("link", { name: "Dimensions", exact: true }).press("Enter");
  await toLastRow(page, "Dimensions");
  await typeKeys(page, "pin\t39.9 0/-0.1\n");
  await page.keyboard.press("F6");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("button", { name: "Send it again" })).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Activity")).toContainText("seat pin");
  await expect(page.getByRole("grid", { name: "Dimensions" })).toBeFocused();
});

test("undo takes back the last thing done, says what, and outlasts a reload", async ({ designer: page }, info) => {
  await open(page, "four-plates/dimensions");
  await addRow(page, "Dimensions", "first", "1");
  await addRow(page, "Dimensions", "second", "2");
  await cell(page, "dimensions/first", "size").click();
  await page.keyboard.press("ControlOrMeta+Delete");
  await expect(cell(page, "dimensions/first", "size")).toHaveCount(0);
  await cell(page, "dimensions/h1", "id").click();
  await page.keyboard.press("ControlOrMeta+Delete");
  await expect(page.getByRole("alert")).toContainText("Not saved");
  await undo(page);
  await expect(page.locator(".toast")).toHaveText("Undone: Remove h1");
  await expect(page.getByRole("alert")).toHaveCount(0);

  await addRow(page, "Dimensions", "third");
  await page.reload();
  await expect(cell(page, "+", "id")).toHaveText("third");
  await undo(page);
  await expect(page.locator(".toast")).toHaveText("Undone: the unsaved last row of dimensions");
  await expect(cell(page, "+", "id")).toHaveText("+ dimension");
  await expect(rowsOf(page)).toHaveText(["h1", "h2", "h3", "h4", "second"]);
  await undo(page);
  await expect(rowsOf(page)).toHaveText(["h1", "h2", "h3", "h4", "first", "second"]);
  await expect(page.locator(".toast")).toHaveText("Undone: Remove first");
  await page.screenshot({ path: info.outputPath("undone.png") });
});

test("an edit follows a rename, and brings back a row that was removed under it", async ({ server, designer: page }, info) => {
  await server.admin("PATCH", "four-plates/model", { dimensions: { b: { size: "1", name: "Shim" }, c: "2" } });
  await open(page, "four-plates/dimensions");
  await begin(page, "dimensions/b", "size", "3");
  await server.admin("POST", "four-plates/rename", { from: "dimensions/b", to: "bb" });
  await server.admin("PATCH", "four-plates/model", { dimensions: { bb: "4" } });
  await expect(page.getByLabel("Activity")).toContainText("bb size");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Use mine" }).click();
  await expect(page.getByLabel("Activity")).toContainText("bb size 4 → 3");

  await begin(page, "dimensions/bb", "size", "5");
  await server.admin("PATCH", "four-plates/model", { dimensions: { bb: { name: "Thin shim" } } });
  await server.admin("PATCH", "four-plates/model", { dimensions: { bb: null } });
  await expect(page.locator("main")).toContainText("bb has been removed");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("alert")).toContainText("Conflict");
  await page.screenshot({ path: info.outputPath("removed.png") });
  await page.getByRole("button", { name: "Use mine" }).click();
  await expect(page.getByLabel("Activity").locator("> ol > li").first()).toContainText("added dimension bb");
  await expect(rowsOf(page)).toHaveText(["h1", "h2", "h3", "h4", "bb", "c"]);
  await expect(page.locator('tr[data-path="dimensions/bb"]')).toContainText(/5.*Thin shim/);
});

test("From and To are typed and cleared as one, and a turned verdict asks why", async ({ designer: page }, info) => {
  await open(page, "four-plates/dimensions");
  await begin(page, "dimensions/h1", "from", "plate.A");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.locator(".cell-input").fill("plate.B");
  await page.keyboard.press("Tab");
  await expect(page.getByLabel("Activity").locator("> ol > li").first()).toContainText(/plate\.A.*plate\.B/);
  await cell(page, "dimensions/h1", "to").click();
  await page.keyboard.press("Delete");
  await expect(page.getByLabel("Activity")).toContainText("plate.A → none");
  await expect(page.getByRole("alert")).toHaveCount(0);

  await enter(page, "dimensions/h1", "size", "15 ±0.9");
  const request = page.getByRole("form", { name: "Your edit has turned a verdict" });
  await request.getByLabel("Why was it made?").fill("Sawn, not ground");
  await page.screenshot({ path: info.outputPath("reason.png") });
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Activity")).toContainText("Sawn, not ground");
  await expect(request).toHaveCount(0);
});

test("a model file is previewed, undone, and left behind in its project", async ({ designer: page }, info) => {
  const file = { name: "small.yaml", mimeType: "application/yaml", buffer: Buffer.from("tolchain: 1\ndimensions: {h1: 15 ±0.1}") };
  await open(page, "four-plates/import/model");
  await page.locator("input[type=file]").setInputFiles(file);
  await expect(page.locator("main")).toContainText("What the file lacks is removed");
  await page.screenshot({ path: info.outputPath("preview.png") });
  await page.getByRole("button", { name: "Replace the model" }).click();
  await page.getByRole("link", { name: "Dimensions", exact: true }).click();
  await expect(rowsOf(page)).toHaveText(["h1"]);
  await undo(page);
  await expect(rowsOf(page)).toHaveText(["h1", "h2", "h3", "h4"]);

  await page.getByRole("link", { name: "Import" }).click();
  await page.locator("input[type=file]").setInputFiles(file);
  await page.getByRole("link", { name: "tolchain" }).click();
  await page.locator('a[href="/projects/gearbox"]').first().click();
  await page.getByRole("link", { name: "Import" }).click();
  await expect(page.locator(".chooser")).toContainText("Choose a file");
});

test("an edit typed offline in a proposal is sent after the user has left it", async ({ designer: page }) => {
  await open(page, "four-plates/proposals");
  await page.getByLabel("Title").fill("Looser");
  await page.getByRole("button", { name: "Start a proposal" }).click();
  await expect(page.getByLabel("What is open")).toContainText("Proposal 1");
  await page.getByRole("link", { name: "Dimensions" }).click();
  await page.route("**/proposals/1/model?*", (route) => route.abort());
  await enter(page, "dimensions/h1", "size", "15 ±0.01");
  await page.getByRole("link", { name: "Back to the main line" }).click();
  await expect(page.getByLabel("Connection")).toHaveText("Saving…");
  await page.unrouteAll();
  await expect(page.getByLabel("Connection")).toHaveText("Live");
  await open(page, "four-plates/proposals/1/review");
  await expect(page.getByLabel("Inputs")).toContainText("15 ±0.01");
});

test("forms keep their text, belong to the selected row, and save nothing in the past", async ({ server, designer, technologist }) => {
  await open(technologist, "four-plates/measurements");
  await technologist.getByLabel("Values, typed or pasted").fill("15.001 15.002");
  await server.admin("PATCH", "four-plates/model", { measurements: { lot: { of: "h2", values: [15, 15.001, 15.003] } } });
  await expect(cell(technologist, "measurements/lot", "id")).toBeVisible();
  await expect(technologist.getByLabel("Values, typed or pasted")).toHaveValue("15.001 15.002");
  await technologist.reload();
  await expect(technologist.getByLabel("Values, typed or pasted")).toHaveValue("15.001 15.002");
  await open(technologist, "four-plates/revisions/1/measurements");
  await expect(technologist.getByRole("button", { name: "Record", disabled: false })).toHaveCount(0);

  await open(designer, "six-plates/frames");
  const first = designer.getByRole("grid", { name: "Frames" }).locator(".id").first();
  await first.click();
  await expect(designer.getByRole("heading", { name: `Zone of ${await first.textContent()}`, exact: true })).toBeVisible();
  const zone = designer.getByRole("form", { name: "zone" });
  await zone.getByLabel("Tolerance", { exact: true }).fill("0.07");
  await server.admin("POST", "six-plates/rename", { from: `frames/${await first.textContent()}`, to: "bottom" });
  await expect(designer.getByRole("heading", { name: "Zone of bottom" })).toBeVisible();
  await designer.keyboard.press("Enter");
  await expect(designer.getByLabel("Activity")).toContainText(/bottom zone.*0\.07/);

  await open(designer, "gearbox/service");
  await enter(designer, "service", "life_hours", "12,000");
  await expect(designer.getByLabel("Activity")).toContainText(/→ 12,?000/);
  await cell(designer, "service", "life_hours").click();
  await paste(designer, "soon\t");
  await expect(designer.getByRole("alert")).toContainText("Service life, hours:");
});

test("a failing baseline is released with a waiver, and the project is archived and brought back", async ({
  server,
  designer: page,
}, info) => {
  await server.admin("PUT", "oven-door-hinge/members/designer", { role: "owner" });
  await open(page, "oven-door-hinge/baselines");
  await page.getByLabel("Name").fill("Issue A");
  await page.getByRole("button", { name: /^Make a baseline/ }).click();
  await page.getByRole("button", { name: "Release" }).click();
  await server.admin("PATCH", "oven-door-hinge/model", { dimensions: { heel: "7 ±0.1" } });
  await expect(page.getByRole("dialog")).toContainText("The main line has moved since this baseline");
  await page.getByRole("dialog").getByRole("button", { name: "Release" }).click();
  await expect(page.getByLabel("Waiver")).toBeFocused();
  await page.getByLabel("Waiver").fill("Sorted by hand until May");
  await page.screenshot({ path: info.outputPath("waiver.png") });
  await page.getByRole("dialog").getByRole("button", { name: "Release" }).click();
  await expect(page.locator("main")).toContainText("Sorted by hand until May");

  await page.getByRole("link", { name: "Settings" }).click();
  await page
    .locator("main")
    .getByRole("button", { name: /^Archive/ })
    .click();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^Archive/ })
    .click();
  await expect(page.getByLabel("What is open")).toContainText("Archived");
  await page.screenshot({ path: info.outputPath("archived.png") });
  await page.getByLabel("What is open").getByRole("button", { name: "Bring it back" }).click();
  await expect(page.getByLabel("What is open")).toContainText("Issue A is released");
});

test("the contributors fit a window of 1280 pixels", async ({ designer: page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await open(page, "pump/requirements/ring_clearance");
  const grid = page.getByRole("grid", { name: "Contributors" });
  await expect(grid).toContainText("Ø120.48");
  expect(await grid.evaluate((table) => table.scrollWidth - (table.parentElement?.clientWidth ?? 0))).toBeLessThanOrEqual(0);
});
