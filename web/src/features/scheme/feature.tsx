import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Scheme = onDemand(async () => (await import("./Scheme")).Scheme);

export const schemeFeature: Feature = {
  route: "scheme",
  title: t("Scheme"),
  manual: "subassemblies",
  sections: [{ name: "subassemblies" }],
  draw: ([direction]) => <Scheme direction={direction} />,
  preload: Scheme.preload,
};
