import type { Feature } from "../feature";

export const matchingFeature: Feature = { route: "matching", title: "Matching", draw: () => <div /> };
