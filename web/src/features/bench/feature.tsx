import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Bench = onDemand(async () => (await import("./Bench")).Bench);

export const benchFeature: Feature = {
  route: "bench",
  title: t("Bench"),
  manual: "serial-numbers#the-bench",
  offered: (project) => !project.place,
  draw: () => <Bench />,
  preload: Bench.preload,
};
