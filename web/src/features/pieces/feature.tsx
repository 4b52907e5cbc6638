import type { Feature } from "../feature";

export const piecesFeature: Feature = { route: "pieces", title: "Pieces", draw: () => <div /> };
