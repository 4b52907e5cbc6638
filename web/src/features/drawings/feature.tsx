import type { Feature } from "../feature";

export const drawingsFeature: Feature = { route: "drawings", title: "Drawings", draw: () => <div /> };
