import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Features = onDemand(async () => (await import("./Features")).Features);

export const geometryFeature: Feature = {
  route: "features",
  title: t("Features"),
  manual: "features",
  sections: [{ name: "mates" }, { name: "features", link: (id, part) => [part, id] }],
  draw: ([part, feature]) => <Features part={part} feature={feature} />,
  preload: Features.preload,
};
