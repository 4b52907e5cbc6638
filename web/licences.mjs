// Writes LICENSES.txt, with the licence of each library in the bundle, for the release archives.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
const texts = Object.entries(packages)
  .filter(([folder, { dev }]) => folder && !dev)
  .flatMap(([folder]) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `==== ${folder.replace("node_modules/", "")}\n\n${readFileSync(`${folder}/${name}`, "utf8")}\n`),
  );
writeFileSync("LICENSES.txt", texts.join(""));
