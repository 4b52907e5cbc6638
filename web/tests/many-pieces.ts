const inBatch = 150;

/** Returns a model with some housings and as many shafts, which have two measured sizes, and some builds of them. */
export function withPieces(each: number, builds: number) {
  const measurements: Record<string, unknown> = {};
  for (const [of, letter, middle] of [
    ["bore", "H", 50.2],
    ["collar", "S", 50],
    ["seat", "S", 20],
  ] as const) {
    for (let first = 0; first < each; first += inBatch) {
      const numbers = Array.from({ length: Math.min(inBatch, each - first) }, (_, i) => first + i);
      const values = numbers.map((n) =>
        Number((middle + 0.01 * (Math.sin(n * n) + Math.sin(n * n * 7 + 1) + Math.sin(n * n * 3))).toFixed(4)),
      );
      measurements[`${of}_${first / inBatch}`] = { of, values, serials: numbers.map((n) => letter + n) };
    }
  }
  return {
    tolchain: 1,
    dimensions: {
      bore: { size: "50.2 ±0.1", part: "housing" },
      collar: { size: "50 ±0.05", part: "shaft" },
      seat: { size: "20 ±0.1", part: "shaft" },
    },
    requirements: { play: { formula: "bore - collar", limits: "0.2 ±0.16" } },
    measurements,
    builds: Object.fromEntries(Array.from({ length: builds }, (_, n) => [`G${n}`, { serials: [`housing.H${n}`, `shaft.S${n}`] }])),
  };
}
