import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Shared = onDemand(async () => (await import("./Shared")).Shared);

export const sharedFeature: Feature = {
  route: "shared",
  title: t("Shared parts"),
  manual: "library",
  sections: [{ name: "pins" }],
  draw: (segments) => <Shared segments={segments} />,
};
