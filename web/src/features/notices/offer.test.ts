import { expect, test } from "@playwright/test";
import { offerFor } from "./offer";

const names = ["Anna", "Anna Maria", "Пётр Ильич"];

test("an @ offers the names of which a word starts with what follows it", () => {
  expect(offerFor("Ask @", names)).toEqual({ start: 5, names });
  expect(offerFor("@anna m", names)).toEqual({ start: 1, names: ["Anna Maria"] });
  expect(offerFor("@Anna and @иль", names)).toEqual({ start: 11, names: ["Пётр Ильич"] });
});

test("an address, a lone sign and a finished mention offer nothing", () => {
  for (const text of ["shop@an", "5 @ ", "@Anna Maria ", "@Anna, look"]) expect(offerFor(text, names)).toBeUndefined();
});
