import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Assembly = onDemand(async () => (await import("./Assembly")).Assembly);

export const assemblyFeature: Feature = {
  route: "assembly",
  title: t("Assembly"),
  manual: "stack",
  sections: [
    { name: "parts", holds: ["features"] },
    { name: "joints", reservesIds: true },
  ],
  draw: ([direction, view]) => <Assembly direction={direction ?? "x"} graph={view === "graph"} />,
  preload: Assembly.preload,
};
