import { expect } from "@playwright/test";
import { cell, open, test } from "./fixtures";

test("a guest reads one baseline, talks with the team, and loses it again", async ({ server, designer, browser }) => {
  await server.admin("PUT", "gearbox/members/designer", { role: "owner" });
  await server.admin("POST", "gearbox/baselines", { name: "Issue A" });
  await server.admin("POST", "gearbox/rename", { from: "dimensions/collar", to: "shoulder" });
  await open(designer, "gearbox/baselines");
  await designer.getByRole("button", { name: "Share with a guest…" }).click();
  const dialog = designer.getByRole("dialog");
  await expect(dialog).toContainText("Process plans and costs");
  await dialog.getByLabel("Name", { exact: true }).fill("Acme");
  await dialog.getByRole("button", { name: "Share" }).click();

  const guest = await (await browser.newContext()).newPage();
  await guest.goto(await designer.getByLabel("Send this link to Acme").inputValue());
  await guest.getByLabel("Password").fill("a long password");
  const faults: string[] = [];
  guest.on("pageerror", (error) => faults.push(error.message));
  guest.on("response", (response) => response.status() >= 400 && !response.url().endsWith("/session") && faults.push(response.url()));
  await guest.getByRole("button", { name: "Set the password" }).click();
  await expect(guest.getByLabel("What is open")).toContainText("Baseline Issue A");
  await expect(guest.getByRole("heading", { name: "Overview" })).toBeVisible();
  await expect(guest.getByRole("button", { name: "Copy…" })).toBeHidden();
  const screens = guest.getByRole("navigation", { name: "Views" }).getByRole("link");
  const titles = ["Overview", "Requirements", "Dimensions", "Assembly", "Process", "Scheme", "Service", "Comments", "Export"];
  await expect(screens).toHaveText(titles);
  for (const title of titles) {
    await screens.getByText(title).click();
    await expect(guest.locator("main h1")).toBeVisible();
    await expect(guest.locator("main")).not.toContainText(/Type in the last row|Pick two surfaces|Select a part to move/);
  }

  await screens.getByText("Dimensions").click();
  await cell(guest, "dimensions/collar", "size").click();
  await guest.getByRole("textbox", { name: "Comment" }).fill("Why so tight?");
  await guest.keyboard.press("Enter");
  await open(designer, "gearbox/comments");
  const thread = designer.getByRole("region", { name: /shoulder/ });
  await expect(thread).toContainText("Visible to the guest Acme");
  await thread.getByLabel("Reply to the guest").fill("It sets the end play.");
  await designer.keyboard.press("Enter");
  await expect(thread.getByRole("listitem")).toHaveCount(2);
  const lookAgain = () => guest.evaluate(() => dispatchEvent(new Event("focus")));
  await lookAgain();
  await expect(guest.getByRole("complementary", { name: "Comments" })).toContainText("It sets the end play.");

  await server.admin("POST", "gearbox/baselines", { name: "Issue B" });
  await server.admin("PUT", "gearbox/guests/1", { baseline: 2 });
  await lookAgain();
  await expect(cell(guest, "dimensions/shoulder", "size")).toBeVisible();
  expect(faults).toEqual([]);

  await open(designer, "gearbox/baselines");
  await designer.getByRole("button", { name: "Revoke" }).click();
  await dialog.getByRole("button", { name: "Revoke" }).click();
  await expect(designer.getByRole("region", { name: "Guests" })).not.toContainText("Acme");
  await lookAgain();
  await expect(guest.locator("main")).toContainText("Nothing is shared with you now");
  await guest.context().close();
});
