import type { Feature } from "../feature";

export const benchFeature: Feature = { route: "bench", title: "Bench", draw: () => <div /> };
