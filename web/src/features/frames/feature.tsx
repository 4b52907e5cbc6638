import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Frames = onDemand(async () => (await import("./Frames")).Frames);

export const framesFeature: Feature = {
  route: "frames",
  title: t("Frames"),
  manual: "spatial-chains",
  sections: [{ name: "frames", link: (id) => [id] }],
  draw: ([id]) => <Frames id={id} />,
  preload: Frames.preload,
};
