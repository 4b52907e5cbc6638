import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Measurements } from "./Measurements";

export const measurementsFeature: Feature = {
  route: "measurements",
  title: t("Measurements"),
  manual: "measurements",
  sections: [{ name: "measurements" }],
  draw: ([tab]) => <Measurements tab={tab} />,
};
