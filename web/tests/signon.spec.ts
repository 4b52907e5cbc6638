import { expect, test } from "@playwright/test";
import { Provider } from "./provider";
import { Server } from "./server";

test("people sign on at the provider, link an account, and have the roles of their groups", async ({ page, browser }, info) => {
  const provider = new Provider();
  await provider.start();
  const server = new Server(info.outputPath("data"));
  await server.start(["--oidc-issuer", provider.url, "--oidc-client-id", "tolchain", "--oidc-label", "Acme ID"]);
  const owner = await (await browser.newContext()).newPage();
  try {
    await server.admin("PUT", "p/model", { tolchain: 1, dimensions: { a: "1 ±0.1" } });
    await owner.goto(server.links[0]);
    await owner.getByLabel("Name").fill("Olga");
    await owner.getByLabel("Password").fill("long enough now");
    await owner.getByRole("button", { name: "Make the account" }).click();
    await owner.getByRole("link", { name: "Olga" }).click();
    provider.person = { sub: "1", groups: ["leads"] };
    await owner.getByLabel("Your password").fill("long enough now");
    await owner.getByRole("button", { name: "Link to Acme ID" }).click();
    await owner.getByRole("link", { name: "Continue" }).click();
    await expect(owner.getByRole("region", { name: "Single sign-on" })).toContainText("leads");

    await owner.goto(`${server.url}/projects/p/settings`);
    await owner.getByLabel("New group").fill("/plant/shop");
    await owner.getByLabel("The group's role").selectOption("technologist");
    await owner.getByRole("button", { name: "Add the group" }).click();
    await expect(owner.getByLabel("Role of the group /plant/shop")).toHaveValue("technologist");

    const signOn = page.getByRole("link", { name: "Sign in with Acme ID" });
    await page.goto(`${server.url}/projects/p/settings`);
    provider.down = true;
    await signOn.click();
    await expect(page.getByRole("alert")).toContainText("Acme ID does not answer");
    provider.down = false;
    provider.person = { sub: "2", preferred_username: "olga", groups: ["/plant/shop"] };
    await signOn.click();
    await page.getByRole("link", { name: "Continue" }).click();
    await expect(page.getByRole("region", { name: "Groups" })).toContainText("technologist");
    await expect(page).toHaveURL(`${server.url}/projects/p/settings`);
    await expect(page.getByRole("link", { name: "olga-2" })).toBeVisible();

    await owner.getByRole("region", { name: "Groups" }).getByRole("button", { name: "Remove" }).click();
    await expect(page.getByRole("region", { name: "Groups" })).toBeHidden();
  } finally {
    await owner.context().close();
    await server.kill();
    provider.stop();
  }
});
