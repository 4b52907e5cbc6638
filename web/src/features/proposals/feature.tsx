import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Proposals } from "./Proposals";

export const proposalsFeature: Feature = {
  route: "proposals",
  title: t("Proposals"),
  manual: "teamwork#proposals",
  offered: (project) => project.place?.kind !== "proposals",
  count: (project) => project.main.team?.proposals.filter(({ state }) => state === "submitted").length ?? 0,
  draw: () => <Proposals />,
};
