import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Builds = onDemand(async () => (await import("./Builds")).Builds);

export const buildsFeature: Feature = {
  route: "builds",
  title: t("Builds"),
  manual: "serial-numbers",
  offered: (project) => project.place?.kind !== "proposals",
  draw: ([id]) => <Builds id={id} />,
  preload: Builds.preload,
};
