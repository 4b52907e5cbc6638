import { expect, test } from "@playwright/test";
import { clearOfLines, inOneRow, intoRows } from "./labels";

test("arrows share a row end to end, unless their labels would meet", () => {
  const first = { span: [0, 100], label: [30, 70] } satisfies Parameters<typeof intoRows>[0][0];
  expect(intoRows([first, { span: [100, 200], label: [130, 170] }])).toEqual([0, 0]);
  expect(intoRows([first, { span: [100, 110], label: [65, 145] }])).toEqual([0, 1]);
});

test("names that want one place stand side by side around it, and the last are left out", () => {
  const wishes = Array.from({ length: 5 }, () => ({ middle: 100, width: 50 }));
  const placed = inOneRow(wishes, 200, 200);
  expect(wishes.map((wish) => placed.has(wish))).toEqual([true, true, true, false, false]);
  const lefts = [...placed.values()].sort((a, b) => a - b);
  expect(lefts).toEqual([15, 75, 135]);
});

test("a label that a line would cross moves beside its arrow, if there is room", () => {
  expect(clearOfLines([75, 175], [100, 150], [50, 100, 150], 600)).toEqual([155, 255]);
  expect(clearOfLines([75, 175], [100, 150], [50, 100, 150, 200], 600)).toEqual([75, 175]);
  expect(clearOfLines([200, 300], [100, 400], [100, 400], 600)).toEqual([200, 300]);
});
