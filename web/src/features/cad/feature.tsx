import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import type { Feature } from "../feature";

const Cad = onDemand(async () => (await import("./Cad")).Cad);

export const cadFeature: Feature = {
  route: "cad",
  title: t("CAD"),
  manual: "cad",
  draw: ([file]) => <Cad file={file} />,
  preload: Cad.preload,
};
