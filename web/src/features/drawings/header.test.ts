import { expect, test } from "@playwright/test";
import { type Bytes, headerOf, stillPng } from "./header";

function bytes(...hex: string[]): Bytes {
  return Uint8Array.from(hex.join("").match(/\w\w/g) ?? [], (pair) => Number.parseInt(pair, 16));
}

const png = "89504e470d0a1a0a 0000000d 49484452 00000100 00000080 0800000000 00000000";
const pngEnd = "00000000 49454e44 00000000";
const exif = "00000002 65584966 4d4d 00000000";

test("a file is told and measured by its first bytes", () => {
  expect(headerOf(bytes(png))).toEqual({ type: "image/png", width: 256, height: 128 });
  expect(headerOf(bytes("ffd8 ffe1 0004 ffc0 ff ffc2 000b 08 0080 0100 01"))).toEqual({ type: "image/jpeg", width: 256, height: 128 });
  expect(headerOf(new TextEncoder().encode("\n%PDF-1.7"))).toEqual({ type: "application/pdf" });
});

test("a file that is cut short, or of another kind, has no header", () => {
  for (const file of [bytes(""), bytes(png).slice(0, 20), bytes("ffd8 ffe1 ffff 0000 0000 0000"), new TextEncoder().encode("<svg/>")]) {
    expect(headerOf(file)).toBeUndefined();
  }
});

test("a PNG loses the EXIF data by which a browser might turn it", () => {
  expect(stillPng(bytes(png, exif, pngEnd)).flatMap((piece) => [...piece])).toEqual([...bytes(png, pngEnd)]);
});
