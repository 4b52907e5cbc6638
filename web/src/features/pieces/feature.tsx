import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Pieces = onDemand(async () => (await import("./Pieces")).Pieces);

export const piecesFeature: Feature = {
  route: "pieces",
  title: t("Pieces"),
  manual: "concessions",
  offered: (project) => project.place?.kind !== "proposals",
  draw: (segments) => <Pieces segments={segments} />,
  preload: Pieces.preload,
};
