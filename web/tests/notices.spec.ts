import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect } from "@playwright/test";
import { join, test } from "./fixtures";

test("the owner adds a webhook, tests it, and sees what was delivered", async ({ server, designer: owner }) => {
  let status = 200;
  const receiver = createServer((_, answer) => answer.writeHead(status).end()).listen(0, "127.0.0.1");
  await once(receiver, "listening");
  try {
    await server.kill();
    await server.start([]);
    await join(owner, server.links[0], "first");
    await owner.goto(`${server.url}/notices`);
    await owner.getByLabel("Your e-mail address").fill("first@example.com");
    await owner.getByLabel("A verdict turns").uncheck();
    await owner.getByRole("button", { name: "Save" }).click();
    await expect(owner.getByText("✓ Saved")).toBeVisible();

    await owner.getByRole("button", { name: "Add a webhook" }).click();
    await owner.getByLabel("Where it is posted").fill(`http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`);
    await owner.keyboard.press("Enter");
    await expect(owner.getByLabel("The secret of the new webhook")).toHaveValue(/^whsec_/);
    await owner.getByRole("button", { name: "Send a test" }).click();
    await expect(owner.getByRole("region", { name: "Webhooks" })).toContainText("✓ Sent");
    status = 404;
    await owner.getByRole("button", { name: "Send a test" }).click();
    await expect(owner.getByRole("alert")).toContainText("the status 404");

    await owner.reload();
    await expect(owner.getByRole("region", { name: "Recent deliveries" }).getByRole("row")).toContainText(["✕ Given up", "✓ Sent"]);
    await expect(owner.getByLabel("The secret of the new webhook")).toHaveCount(0);
    await expect(owner.getByLabel("A verdict turns")).not.toBeChecked();
    await expect(owner.getByLabel("The address of this server")).toHaveValue(server.url);
  } finally {
    receiver.close();
  }
});
