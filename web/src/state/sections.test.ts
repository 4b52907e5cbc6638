import { expect, test } from "@playwright/test";
import { Model } from "./model";
import { Sections } from "./sections";

test("builds and concessions have links, and never enter the model", () => {
  const model = new Model(new Sections([]));
  model.load({ builds: { G1: { serials: ["H1"] } } });
  model.apply({ type: "concession.added", area: "design", path: "concessions/c1", new: { serial: "H1" } });
  model.apply({ type: "build.changed", area: "quality", path: "builds/G1", field: "date", new: "2026-03-31" });
  model.apply({ type: "build.reordered", area: "quality", path: "builds", new: ["G1"] });
  expect([model.ids("builds"), model.ids("concessions")]).toEqual([[], []]);
  expect(["builds/G1", "concessions/c1"].map((path) => model.sections.segmentsOf(path))).toEqual([["builds", "G1"], ["pieces"]]);
});
