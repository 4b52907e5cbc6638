import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Process = onDemand(async () => (await import("./Process")).Process);

export const processFeature: Feature = {
  route: "process",
  title: t("Process"),
  manual: "process-plans",
  sections: [
    { name: "processes", holds: ["blank", "cuts"], link: (id) => [id] },
    { name: "methods", link: () => ["-"] },
  ],
  draw: ([id]) => <Process id={id} />,
  preload: Process.preload,
};
