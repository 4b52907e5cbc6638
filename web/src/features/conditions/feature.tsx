import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Conditions } from "./Conditions";

export const conditionsFeature: Feature = {
  route: "conditions",
  title: t("Conditions"),
  manual: "conditions",
  sections: [
    { name: "conditions" },
    { name: "parameters", reservesIds: true, link: () => ["parameters"] },
    { name: "materials", link: () => ["materials"] },
  ],
  draw: ([tab]) => <Conditions tab={tab} />,
};
