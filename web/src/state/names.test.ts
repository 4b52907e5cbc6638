import "../testing/environment";
import { expect, test } from "@playwright/test";
import { Model } from "./model";
import { nameOf, withId } from "./names";
import { Sections } from "./sections";

test("an id that only spells its name is left out", () => {
  expect([withId("Gear width", "Gear_width"), withId("Gear width", "w"), withId("", "w")]).toEqual(["Gear width", "Gear width (w)", "w"]);
});

test("a dimension of no part names the part that it stands for", () => {
  const model = new Model(new Sections([]));
  model.load({ dimensions: { w: { name: "Gear width" }, shim: { name: "Shim thickness", from: "shim.A", to: "shim.B" } } });
  expect([nameOf(model, "parts/w"), nameOf(model, "parts/shim")]).toEqual(["Gear width", ""]);
});
