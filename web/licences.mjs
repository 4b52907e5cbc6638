// Writes LICENSES.txt, with the licence of each library in the bundle, for the release archives.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
// The optional packages are those with which pdf.js runs in Node, and none of them is bundled.
const folders = Object.entries(packages)
  .filter(([folder, { dev, optional }]) => folder && !dev && !optional)
  .map(([folder]) => folder);
// pdf.js keeps the licences of its image decoders beside them.
const texts = [...folders, "node_modules/pdfjs-dist/wasm"].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `==== ${folder.replace("node_modules/", "")}\n\n${readFileSync(`${folder}/${name}`, "utf8")}\n`),
);
writeFileSync("LICENSES.txt", texts.join(""));
