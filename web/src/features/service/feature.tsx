import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Service } from "./Service";

export const serviceFeature: Feature = {
  route: "service",
  title: t("Service"),
  manual: "life-and-cost",
  sections: [{ name: "service", single: true, holds: ["links", "stripdowns"], link: (held) => (held === "stripdowns" ? [held] : []) }],
  draw: ([tab]) => <Service tab={tab} />,
};
