import { expect, type Page } from "@playwright/test";
import { cell, expectOnly, open, paste, test } from "./fixtures";

/** Lets the next request to some address reach the server, and loses its answer. */
async function loseAnswer(page: Page, address: RegExp) {
  await page.route(address, (route) => route.fetch().then(() => route.abort()), { times: 1 });
}

test("a comment outlives a resolved thread, another tab and a reload, and is posted once", async ({ server, designer: page }) => {
  await server.admin("POST", "gearbox/threads", { entry: "dimensions/bore", text: "Too wide?" });
  await server.admin("POST", "gearbox/threads", { entry: "dimensions/collar", text: "Too tight?" });
  await open(page, "gearbox/comments");
  const collar = page.locator("main").getByLabel("collar");
  const reply = collar.getByLabel("Reply");
  await reply.fill("It was");
  await server.admin("POST", "gearbox/threads/2/resolve", {});
  await expect(collar).toContainText("Resolved by");
  await page.keyboard.type(" measured");
  await page.getByRole("link", { name: "Overview" }).click();
  await page.getByRole("link", { name: "Comments" }).click();
  await expect(reply).toHaveValue("It was measured");

  await loseAnswer(page, /threads\/2\/comments/);
  await reply.press("Enter");
  await expect(collar.getByRole("alert")).toContainText("cannot be reached");
  await page.reload();
  await expect(reply).toHaveValue("It was measured");
  await reply.press("Enter");
  await expect(reply).toHaveValue("");
  await expect(collar.locator(".prose")).toHaveText(["Too tight?", "It was measured"]);

  await open(page, "gearbox/dimensions");
  await cell(page, "dimensions/bore", "size").click();
  const comment = page.getByLabel("Comment", { exact: true });
  await comment.fill("x".repeat(4001));
  await comment.press("Enter");
  await expect(page.getByRole("alert")).toContainText("Comment: ");
  await comment.fill("Under either id");
  await server.admin("POST", "gearbox/rename", { from: "dimensions/bore", to: "depth" });
  await expect(page.getByRole("heading", { name: "depth" })).toBeVisible();
  await page.keyboard.type(", still");
  await expect(comment).toHaveValue("Under either id, still");
});

test("a resent baseline and a resent proposal are made once", async ({ designer: page }) => {
  await open(page, "four-plates/baselines");
  await page.getByLabel("Name").fill("Issue A");
  await loseAnswer(page, /\/baselines\?/);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("row", { name: /Issue A/ })).toBeVisible();
  await expect(page.getByRole("alert")).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Name")).toHaveValue("");

  await page.getByRole("link", { name: "Proposals" }).click();
  await page.getByLabel("Title").fill("Thinner");
  await loseAnswer(page, /\/proposals\?/);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("What is open")).toContainText("Proposal 1: Thinner");

  await open(page, "four-plates/revisions/1/baselines");
  await expect(page.getByRole("button", { name: "production" })).toBeDisabled();
});

test("Find nominals and History load by themselves when the server is back", async ({ server, designer: page }) => {
  const history = await page.context().newPage();
  await history.goto(page.url());
  await open(history, "gearbox");
  await open(page, "gearbox/requirements/end_play");
  await expect(page.getByRole("button", { name: "Find nominals" })).toBeVisible();
  await expect(page.getByRole("region", { name: "Section" })).toContainText("Front bearing");
  await server.kill();
  await page.getByRole("button", { name: "Find nominals" }).click();
  await history.getByRole("link", { name: "History" }).click();
  for (const tab of [page, history]) await expect(tab.getByRole("alert")).toContainText("cannot be reached. Trying again");
  await server.start();
  await expect(page.getByLabel("What should I change?")).toContainText(/It is (off by|where it should be)/);
  await expect(history.locator("main .activity > li")).not.toHaveCount(0);
  for (const tab of [page, history]) await expect(tab.getByRole("alert")).toHaveCount(0);
});

test("a tab takes the name of whoever signs in in another", async ({ server, designer: page }) => {
  await open(page, "gearbox/comments");
  await page.getByLabel("Comment", { exact: true }).fill("The designer's words");
  await (await page.context().newPage()).goto(server.links[1]);
  await expect(page.getByTitle("Your account")).toHaveText("technologist");
  await expect(page.getByLabel("Comment", { exact: true })).toHaveValue("");
});

test("a pasted model makes a project, whose allocation shows the choices of its result", async ({ designer: page }) => {
  await page.getByRole("heading", { name: "Projects" }).click();
  const dimensions = "dimensions:\n  a: {size: 5 ±0.1, cost: {b: 1}}\n";
  await paste(page, `tolchain: 1\nname: Pasted stack\n${dimensions}requirements:\n  gap: {formula: a, limits: 5 ±0.2}\n`);
  await page.getByRole("button", { name: "Create" }).click();
  await page.getByRole("link", { name: "Allocation" }).click();
  await expect(page.locator(".top .title")).toHaveText("Pasted stack");

  await page.getByLabel("Drawing tolerances").uncheck();
  await expect(page.getByRole("button", { name: "Allocate" })).toBeDisabled();
  await expectOnly(page.locator(".notice"), "Tick at least one");
  await page.getByLabel("Drawing tolerances").check();
  await page.getByLabel("Round for a drawing").uncheck();
  await page.getByLabel("Snap to IT grades").check();
  await page.getByRole("button", { name: "Allocate" }).click();
  await expect(page.getByRole("button", { name: "Apply as one change" })).toBeVisible();
  await page.reload();
  await expect(page.getByLabel("Snap to IT grades")).toBeChecked();
  await expect(page.getByLabel("Round for a drawing")).not.toBeChecked();
  await page.getByLabel("Zones").check();
  await expect(page.locator(".notice")).toHaveText([/found with other choices/, /open to the end of their ranges/]);
});
