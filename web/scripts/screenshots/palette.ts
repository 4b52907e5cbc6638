// A screenshot has few colours, so a PNG with a palette is a third of the size that the browser writes.

import { crc32, deflateSync } from "node:zlib";

export interface Pixels {
  width: number;
  height: number;
  /** Holds the red, green, blue and alpha of each pixel, row by row. */
  rgba: Buffer;
}

const paletteSize = 256;

/** Returns the square of the distance between two colours, each of which is 0xRRGGBB. */
function distance(a: number, b: number): number {
  const along = (shift: number) => (((a >> shift) & 255) - ((b >> shift) & 255)) ** 2;
  return along(16) + along(8) + along(0);
}

/** Picks the colours one by one. Each is the colour that the palette so far serves worst, weighted by its count of pixels. */
function choosePalette(counts: Map<number, number>): { palette: number[]; indices: Map<number, number> } {
  const colours = [...counts].map(([colour, count]) => ({ colour, count, error: 3 * 255 ** 2, index: 0 }));
  const palette: number[] = [];
  while (palette.length < Math.min(paletteSize, colours.length)) {
    const worst = colours.reduce((a, b) => (b.count * b.error > a.count * a.error ? b : a));
    const index = palette.push(worst.colour) - 1;
    for (const each of colours) {
      const error = distance(each.colour, worst.colour);
      if (error < each.error) Object.assign(each, { error, index });
    }
  }
  return { palette, indices: new Map(colours.map(({ colour, index }) => [colour, index])) };
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...data: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([uint32(body.length - type.length), body, uint32(crc32(body))]);
}

/** Returns an opaque picture as a PNG file of at most 256 colours. */
export function palettePng({ width, height, rgba }: Pixels): Buffer {
  const colours = Array.from({ length: width * height }, (_, i) => rgba.readUIntBE(4 * i, 3));
  const counts = new Map<number, number>();
  for (const colour of colours) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const { palette, indices } = choosePalette(counts);

  // Each row begins with a zero, which says that it is not filtered.
  const rows = Buffer.alloc((width + 1) * height);
  for (const [i, colour] of colours.entries()) rows[i + Math.floor(i / width) + 1] = indices.get(colour) ?? 0;

  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  const eightBitsWithPalette = Buffer.from([8, 3, 0, 0, 0]);
  return Buffer.concat([
    signature,
    chunk("IHDR", uint32(width), uint32(height), eightBitsWithPalette),
    chunk("PLTE", ...palette.map((colour) => uint32(colour).subarray(1))),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND"),
  ]);
}
