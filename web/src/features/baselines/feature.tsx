import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Baselines } from "./Baselines";

export const baselinesFeature: Feature = {
  route: "baselines",
  title: t("Baselines"),
  manual: "teamwork#baselines",
  offered: (project) => project.place?.kind !== "proposals",
  draw: () => <Baselines />,
};
