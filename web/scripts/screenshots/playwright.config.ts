import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config";

// `npm run screenshots` follows the tutorials on a real server, and writes the PNG files of docs/pictures.
export default defineConfig({
  ...tests,
  testDir: ".",
  testMatch: "*.steps.ts",
  globalSetup: "../../tests/build.ts",
  outputDir: "../../test-results/screenshots",
  timeout: 240_000,
  use: {
    ...tests.use,
    // The window is tall, so that a picture of several sections needs no scrolling.
    viewport: { width: 1280, height: 1800 },
    deviceScaleFactor: 1.5,
    colorScheme: "light",
    locale: "en-GB",
    launchOptions: { ...tests.use?.launchOptions, args: [...(tests.use?.launchOptions?.args ?? []), "--disable-lcd-text"] },
  },
});
