import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Matching = onDemand(async () => (await import("./Matching")).Matching);

export const matchingFeature: Feature = {
  route: "matching",
  title: t("Matching"),
  manual: "matching",
  draw: () => <Matching />,
  preload: Matching.preload,
};
