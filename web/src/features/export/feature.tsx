import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Export } from "./Export";

export const exportFeature: Feature = {
  route: "export",
  title: t("Export"),
  manual: "report",
  sections: [{ name: "document", single: true }],
  draw: () => <Export />,
};
