import { expect } from "@playwright/test";
import { cell, enter, open, test } from "../../tests/fixtures";
import { crop, firstPages, wholeWindow } from "./pictures";
import { download, goTo, press, quotesOf, repositoryFile, section, summary } from "./steps";

const quoted = quotesOf("gearbox.md");

test("the gearbox", async ({ designer, technologist }) => {
  for (const page of [designer, technologist]) await goTo(page, "Gearbox input shaft");
  const view = (name: string) => designer.locator(`[data-view="${name}"]`);

  await test.step("1. Look at the parts", async () => {
    await goTo(designer, "Assembly");
    const drawn = designer.getByRole("group", { name: "The section along x" });
    await quoted(drawn, "80.3 ±0.1", "15 0/-0.12", "50 ±0.05");
    await crop("stack", drawn.getByText("Front bearing", { exact: true }), ...(await drawn.locator(".part, .stack-link").all()));
  });

  await test.step("2. Check the chain by hand", async () => {
    await goTo(designer, "Overview");
    await designer.locator('[data-requirement="end_play"]').getByRole("link").first().click();
    await quoted(designer.locator("main"), "0.300 mm", "0.150 … 0.690 mm");
    await quoted(section(designer, "Contributors"), "80.2", "80.4", "14.88", "50.05", "49.95");
  });

  await test.step("3. Compare the worst case with statistics", async () => {
    await enter(designer, "requirements/end_play", "method", "worst case");
    await quoted(view("As drawn"), "Fail");
    await designer.keyboard.press("ControlOrMeta+z");
    await quoted(view("As drawn"), "Pass", "627 ppm", "0.0468");
    await quoted(view("As made"), "464 ppm");
    await quoted(view("Worn"), "729 ppm");
    await crop("gearbox-statistics", section(designer, "Distribution"), section(designer, "Contributors"));
  });

  await test.step("4. Read the process plan", async () => {
    await goTo(technologist, "Process");
    await quoted(section(technologist, "Tolerance chart"), "needs 0.08 of 0.1");
    await crop("gearbox-plan", section(technologist, "Tolerance chart"));
  });

  await test.step("5. Change a datum", async () => {
    await enter(technologist, "processes/route/cuts/S5", "datum", "A");
    await quoted(technologist.getByLabel("People and changes"), "Your edit has turned a verdict");
    await technologist.getByLabel("Why was it made?").fill("The new grinder locates on face A");
    await press(technologist, "Save");
    await quoted(technologist.locator(".notice.fail"), "0.28", "Open it to 50 ±0.14");
    await crop("gearbox-datum", section(technologist, "Operations"), section(technologist, "Tolerance chart"));

    await quoted(view("As made"), "Fail", "4,678 ppm");
    await expect(designer.locator("main")).toContainText("Last changed by technologist");
    await expect(designer.getByLabel("Needs you")).toContainText("End play");
  });

  await test.step("6. Ask for a wider tolerance", async () => {
    await enter(technologist, "processes/route/cuts/S4", "tolerance", "0.08");
    await quoted(summary(technologist), "778 ppm");
    await quoted(technologist.locator(".notice.fail"), "needs a tolerance of 0.16");
    await press(technologist, "Open it to 50 ±0.08");
    await technologist.getByLabel("Why is it needed?").fill("From face A, the collar takes the tolerances of two cuts");
    await press(technologist, "Propose it");
  });

  await test.step("7. Approve the proposal", async () => {
    await designer.getByLabel("Needs you").getByRole("link", { name: "The plan cannot hold it" }).click();
    await quoted(section(designer, "Effect"), "627", "1,781 ppm");
    await crop("gearbox-review", designer.locator("h1"), section(designer, "Effect"));
    await press(designer, "Approve");
    await press(designer, "Merge");
    await expect(technologist.locator("main")).toContainText("designer merged it");
    for (const page of [designer, technologist]) await goTo(page, "Back to the main line");
    await quoted(summary(designer), "Pass", "1,781 ppm");
  });

  await test.step("8. Load measurements", async () => {
    await goTo(technologist, "Measurements");
    await goTo(technologist, "Load an inspection file");
    await technologist.locator("input[type=file]").setInputFiles(repositoryFile("examples/collar.csv"));
    await press(technologist, "Record 1 characteristic");
    await quoted(section(technologist, "collar"), "50.0053", "0.00991", "2.51");
    await quoted(summary(technologist), "392 ppm");
    await crop("gearbox-measurements", section(technologist, "collar"));
  });

  await test.step("9. Release a baseline", async () => {
    await goTo(designer, "Export");
    await enter(designer, "document", "company", "Example Works");
    await enter(designer, "document", "number", "TA-0042");
    await expect(cell(designer, "document", "number")).toHaveText("TA-0042");
    await designer.getByRole("textbox", { name: "Conclusion" }).fill("The end play holds as drawn, as made and over 10,000 hours.");
    await press(designer, "Save the conclusion");
    await expect(designer.getByLabel("Activity")).toContainText("The end play holds");
    await goTo(designer, "Baselines");
    await designer.getByLabel("Name").fill("Issue A");
    await press(designer, "Make a baseline");
    await press(designer, "Release");
    await designer.getByRole("dialog").getByRole("button", { name: "Release" }).click();
    await expect(designer.getByLabel("What is open")).toContainText("Issue A is released");
  });

  await test.step("10. Print the report, and sign it", async () => {
    const text = await firstPages("report", designer, await download(designer.getByRole("link", { name: "Report to sign" })));
    expect(text).toMatch(/Example Works.*The end play holds.*Written by designer.*Approvals/);
    const approvals = text.slice(text.lastIndexOf("Approvals"));
    for (const record of ["Issue A", "The plan cannot hold it", "Signature"]) expect(approvals).toContain(record);
  });
});

// The README shows this picture too, so it is taken in a project whose feed has only the one change.
test("step 5, as the designer sees it", async ({ designer, technologist }) => {
  await open(designer, "gearbox/requirements/end_play");
  await open(technologist, "gearbox/process");
  await enter(technologist, "processes/route/cuts/S5", "datum", "A");
  const asMade = designer.locator('[data-view="As made"]');
  await quoted(asMade, "4,678 ppm");
  await expect(designer.getByLabel("Activity")).toContainText("464 → 4,678 ppm");
  await expect(designer.getByLabel("Needs you")).toContainText("End play");
  await asMade.getByText("As made").click();

  // The technologist leaves, so that the narrow top bar has room for the name of the project.
  await technologist.close();
  await expect(designer.getByRole("banner")).not.toContainText("technologist");
  await wholeWindow("screen", designer, { width: 1200, height: 1062 });
});
