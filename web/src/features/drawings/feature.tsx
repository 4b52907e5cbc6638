import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";
import { LitDrawings } from "./OnDrawings";

const Drawings = onDemand(async () => (await import("./Drawings")).Drawings);

export const drawingsFeature: Feature = {
  route: "drawings",
  title: t("Drawings"),
  manual: "drawings",
  sections: [{ name: "drawings", holds: ["marks"], link: (id) => [id] }],
  draw: ([id]) => <Drawings id={id} />,
  preload: () => {
    Drawings.preload();
    LitDrawings.preload();
  },
};
