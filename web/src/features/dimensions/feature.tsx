import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Dimensions } from "./Dimensions";

export const dimensionsFeature: Feature = {
  route: "dimensions",
  title: t("Dimensions"),
  manual: "screens#tables",
  sections: [
    { name: "dimensions", reservesIds: true },
    { name: "correlations", link: () => ["correlations"] },
  ],
  draw: ([tab]) => <Dimensions tab={tab} />,
};
