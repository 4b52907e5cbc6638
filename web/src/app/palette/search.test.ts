import { expect, test } from "@playwright/test";
import { Index } from "./search";

const index = new Index([
  { title: "Counterbore", id: "d1", kind: "Dimensions" },
  { title: "Deep bore", id: "d2", kind: "Dimensions" },
  { title: "Bore of the cover", id: "cover_bore", kind: "Dimensions" },
  { title: "Depth of the housing", id: "bore", kind: "Dimensions" },
  { title: "Отчёт", kind: "Экспорт", synonyms: "report" },
]);

const cases: [name: string, query: string, found: string[]][] = [
  [
    "a whole id comes first, and the middle of a word last",
    "bore",
    ["Depth of the housing", "Bore of the cover", "Deep bore", "Counterbore"],
  ],
  ["words match in any order and any case", "  COVER   of ", ["Bore of the cover"]],
  ["an id is found with its underscore", "cover_b", ["Bore of the cover"]],
  ["the kind narrows a search", "dim deep", ["Deep bore"]],
  ["е finds ё", "отчет", ["Отчёт"]],
  ["a synonym finds what does not show it", "report", ["Отчёт"]],
  ["a pattern is plain text", ".*", []],
];
for (const [name, query, found] of cases) test(name, () => expect(index.find(query).map(({ title }) => title)).toEqual(found));
