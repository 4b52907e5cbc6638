import type { Feature } from "../feature";

export const buildsFeature: Feature = { route: "builds", title: "Builds", draw: () => <div /> };
