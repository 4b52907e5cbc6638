import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Import = onDemand(async () => (await import("./Import")).Import);

export const importFeature: Feature = {
  route: "import",
  title: t("Import"),
  manual: "files",
  sections: [
    { name: "sheet_layouts", link: () => ["layouts"] },
    { name: "inspection_layouts", link: () => ["layouts"] },
  ],
  offered: (project) => project.mayRecord,
  draw: ([tab]) => <Import tab={tab} />,
  preload: Import.preload,
};
