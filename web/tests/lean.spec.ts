import { expect } from "@playwright/test";
import { cell, create, enter, open, paste, test } from "./fixtures";
import { withPieces } from "./many-pieces";

test("the lists of many batches are fetched as they are shown, and no edit loses one", async ({ server, designer: page }) => {
  await create(page, "many", JSON.stringify(withPieces(1800, 20)));
  const stored = async (id: string) => (await (await page.request.get(`${server.url}/api/v1/projects/many/batches/${id}`)).json()).batch;
  const before = await stored("bore_0");
  let snapshot = "";
  page.on("websocket", (socket) =>
    socket.on("framereceived", ({ payload }) => {
      snapshot ||= String(payload);
    }),
  );
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route("**/batches/*", async (route) => {
    const response = await route.fetch();
    await released;
    await route.fulfill({ response });
  });
  await open(page, "many/measurements/parts");
  expect(JSON.parse(snapshot).model.builds).toBeUndefined();
  await expect(cell(page, "measurements/bore_0", "serials")).toHaveText("150 values");

  await cell(page, "measurements/bore_0", "values").click();
  for (const key of ["Enter", "Delete", "5"]) await page.keyboard.press(key);
  await expect(page.getByText("This list is still being loaded")).toBeVisible();
  await expect(page.locator(".cell-input")).toHaveCount(0);
  await enter(page, "measurements/bore_0", "subgroup_size", "5");
  await enter(page, "measurements/bore_0", "id", "first");
  await expect.poll(() => stored("first")).toEqual({ ...before, subgroup_size: 5 });

  // Pasted values take the place of the old ones and of their serials, as they do in a row that is loaded.
  const replaced = await stored("bore_1");
  await cell(page, "measurements/bore_1", "values").click();
  await paste(page, "50.21\n50.22");
  await expect.poll(() => stored("bore_1")).toEqual({ of: "bore", values: [50.21, 50.22] });
  await server.admin("PATCH", "many/model", { builds: { G0: null, more: { serials: ["H900", "S900"] } } });

  release();
  await expect(cell(page, "measurements/first", "serials")).toContainText("H0; H1; H2");
  await expect(cell(page, "measurements/bore_1", "values")).toHaveText("50.21; 50.22");
  await page.keyboard.press("ControlOrMeta+Z");
  await expect.poll(() => stored("bore_1")).toEqual(replaced);
  await enter(page, "measurements/bore_2", "serials", Array.from({ length: 150 }, (_, i) => `N${i}`).join(";"));
  await expect.poll(async () => (await stored("bore_2")).serials[149]).toBe("N149");

  await open(page, "many/revisions/1/measurements/parts");
  await expect(cell(page, "measurements/bore_2", "serials")).toContainText("H300; H301");
  await page.unrouteAll({ behavior: "ignoreErrors" });
});
