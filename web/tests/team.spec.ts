import { expect } from "@playwright/test";
import { cell, enter, join, open, test } from "./fixtures";

test("the technologist asks for a tolerance, and the designer approves and merges", async ({ designer, technologist }) => {
  await open(designer, "gearbox/dimensions");
  await open(technologist, "gearbox/dimensions");
  await enter(technologist, "dimensions/collar", "size", "50 ±0.08");
  await expect(technologist.getByRole("alert")).toContainText("dimensions › collar › Size is the designer's to change");
  await expect(cell(designer, "dimensions/collar", "size")).toHaveText("50 ±0.05");
  await technologist.keyboard.press("F6");
  await technologist.keyboard.type("The grinder is being replaced\n");
  await expect(technologist.getByRole("button", { name: "Merge" })).toBeDisabled();

  await designer.getByLabel("Needs you").getByRole("link").click();
  await expect(designer.getByLabel("Inputs")).toContainText("50 ±0.0550 ±0.08");
  await expect(designer.getByLabel("Effect")).toContainText("627 → 1,781 ppm");
  await designer.getByRole("button", { name: "Approve" }).click();
  await designer.getByRole("button", { name: "Merge" }).click();
  await expect(technologist.locator("main")).toContainText("designer merged it");

  await technologist.getByRole("link", { name: "Back to the main line" }).click();
  await technologist.getByRole("link", { name: "Dimensions" }).click();
  await cell(technologist, "dimensions/collar", "size").click();
  await technologist.getByRole("link", { name: "Its history" }).click();
  await expect(technologist.locator("main .activity > li").first()).toContainText(
    /The grinder is being replaced.*proposed by technologist, approved by designer.*50 ±0.05 → 50 ±0.08.*product rejects 627 → 1,781 ppm/,
  );
});

test("after a release, a conflict is settled on screen", async ({ designer: page }) => {
  await open(page, "four-plates/dimensions");
  await enter(page, "dimensions/h1", "size", "15 ±0.002");
  await page.getByRole("link", { name: "Baselines" }).click();
  await page.getByLabel("Name").fill("Issue A");
  await page.getByRole("button", { name: "Make a baseline of revision 2" }).click();
  await page.getByRole("button", { name: "Release" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Release" }).click();
  await expect(page.getByLabel("What is open")).toContainText("Issue A is released");

  await open(page, "four-plates/revisions/1/dimensions");
  await cell(page, "dimensions/h1", "size").dblclick();
  await expect(cell(page, "dimensions/h1", "size")).toHaveText("15 ±0.009");
  await expect(page.locator(".cell-input")).toHaveCount(0);
  await page.getByRole("link", { name: "Proposals" }).click();
  await page.getByLabel("Title").fill("From the start");
  await page.getByRole("button", { name: "Start a proposal" }).click();
  await expect(page.getByLabel("What is open")).toContainText("Proposal 1");
  await page.getByRole("link", { name: "Dimensions" }).click();
  await enter(page, "dimensions/h1", "size", "15 ±0.003");
  await page.getByRole("link", { name: "Review" }).click();
  await page.getByRole("radio", { name: "Proposal 15 ±0.003" }).check();
  await page.getByRole("button", { name: "Settle the conflicts" }).click();
  await expect(page.getByLabel("Inputs")).toContainText("15 ±0.00215 ±0.003");
  await page.getByLabel("Reason").fill("Cheaper");
  for (const name of ["Submit", "Approve", "Merge"]) await page.getByRole("button", { name }).click();
  await page.getByRole("link", { name: "Back to the main line" }).click();
  await page.getByRole("link", { name: "Changes since the release" }).click();
  await expect(page.locator("main")).toContainText(/From Issue A.*15 ±0.00215 ±0.003/);
});

test("a revert outside one's area is proposed, and voiding or withdrawing asks first", async ({ server, designer, technologist }) => {
  await open(designer, "gearbox/dimensions");
  await enter(designer, "dimensions/bore", "size", "80.3 ±0.09");
  await designer.getByRole("button", { name: "Add a reason" }).click();
  await designer.keyboard.type("A new boring bar\n");
  await open(technologist, "gearbox/history");
  const change = technologist.locator("main .activity > li", { hasText: "A new boring bar" });
  await change.getByRole("link", { name: "Compare" }).click();
  await expect(technologist.getByLabel("Inputs")).toContainText("80.3 ±0.180.3 ±0.09");
  await technologist.goBack();
  await change.getByRole("button", { name: "Revert" }).click();
  await technologist.getByRole("button", { name: "Take it back" }).click();
  await technologist.getByLabel("Why is it needed?").fill("The bar chatters");
  await technologist.getByRole("button", { name: "Propose it" }).click();
  await technologist.getByRole("button", { name: "Edit the title" }).click();
  await technologist.getByRole("dialog").getByLabel("Title").fill("Open the bore again");
  await technologist.keyboard.press("Enter");

  await designer.getByLabel("Needs you").getByRole("link", { name: "Open the bore again" }).click();
  await designer.getByRole("button", { name: "Approve" }).click();
  await expect(technologist.getByRole("button", { name: "Merge" })).toBeEnabled();
  await server.admin("PATCH", "gearbox/model", { dimensions: { seat: "20 ±0.2" } });
  await technologist.getByRole("button", { name: "Take in its changes" }).click();
  await expect(technologist.getByRole("dialog")).toContainText("the approval of designer will no longer count");
  await technologist.keyboard.press("Escape");
  await technologist.getByRole("button", { name: "Withdraw" }).click();
  await technologist.getByRole("dialog").getByRole("button", { name: "Withdraw" }).click();
  await open(designer, "gearbox/history");
  await expect(designer.locator("main")).toContainText("withdrew the proposal Open the bore again");
});

test("who broke a requirement is asked about it, and takes it back", async ({ designer, technologist }) => {
  await open(designer, "gearbox");
  await open(technologist, "gearbox/process");
  await enter(technologist, "processes/route/cuts/S5", "datum", "A");
  await designer.getByLabel("Needs you").getByRole("link", { name: "End play" }).click();
  await expect(designer.getByRole("img", { name: "The rejects over the revisions" })).toContainText(
    /by technologist: 4,6(78|80) ppm as made/,
  );
  await designer.getByLabel("Comment", { exact: true }).fill("Why <b>A</b>?");
  await designer.keyboard.press("Enter");

  await technologist.getByRole("link", { name: "Comments 1" }).click();
  await expect(technologist.locator(".thread")).toContainText("Why <b>A</b>?");
  await technologist.getByRole("button", { name: "Resolve" }).click();
  await expect(designer.locator(".thread")).toContainText("Resolved by technologist");
  await technologist.getByRole("link", { name: "History" }).first().click();
  await technologist.locator("main").getByRole("button", { name: "Undo" }).click();
  await technologist.getByRole("dialog").getByLabel("Reason").fill("A cannot hold it");
  await technologist.keyboard.press("Enter");
  await expect(designer.getByLabel("Activity")).toContainText("A cannot hold it");
  await expect(designer.getByLabel("Needs you")).toHaveCount(0);
});

test("the owner invites a viewer, and removes them", async ({ server, designer: owner, technologist: guest }) => {
  await server.kill();
  await server.start([]);
  await join(owner, server.links[0], "first");
  await owner.getByRole("button", { name: "Make an invitation" }).click();
  await join(guest, await owner.getByLabel("Invitation link").inputValue(), "second");
  await expect(guest.getByText("You are in no project yet")).toBeVisible();

  await open(owner, "four-plates/settings");
  await owner.getByLabel("New member").selectOption("second");
  await owner.getByRole("button", { name: "Add" }).click();
  await expect(owner.getByLabel("Role of second")).toHaveValue("viewer");
  await open(guest, "four-plates/dimensions");
  await expect(cell(guest, "dimensions/h1", "size")).toHaveClass(/computed/);
  await owner
    .getByRole("row", { name: /second/ })
    .getByRole("button", { name: "Remove" })
    .click();
  await expect(guest.getByRole("alert")).toContainText("there is no project");
  await expect(guest.getByLabel("Connection")).toHaveText("No access");

  await guest.getByRole("link", { name: "second" }).click();
  await guest.getByLabel("What it is for").fill("script");
  await guest.getByRole("button", { name: "Make a token" }).click();
  await expect(guest.getByLabel("The new token")).toHaveValue(/^tolchain_/);
  await guest.getByRole("button", { name: "Revoke" }).click();
  await expect(guest.getByLabel("API tokens")).not.toContainText("Revoke");
  await guest.getByRole("button", { name: "Sign out" }).click();
  await guest.goto(server.links[0]);
  await expect(guest.getByText("That link has been used")).toBeVisible();
});

test("an upload shows in the history, and its name stays text", async ({ designer: page }) => {
  await open(page, "gearbox/history");
  const name = "<b>housing.html";
  await page.evaluate(async (path) => {
    await fetch(path, { method: "POST", body: "<script>alert(1)</script>" });
  }, `/api/v1/projects/gearbox/files?name=${name}`);
  const line = page.locator("main .activity > li").first();
  await expect(line).toContainText(`uploaded the file ${name}`);
  const download = page.waitForEvent("download");
  await line.getByRole("link", { name }).click();
  expect((await download).suggestedFilename()).toContain("housing.html");
});
