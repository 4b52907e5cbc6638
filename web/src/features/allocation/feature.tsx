import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Allocation } from "./Allocation";

export const allocationFeature: Feature = {
  route: "allocation",
  title: t("Allocation"),
  manual: "allocation",
  draw: () => <Allocation />,
};
