import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Requirement } from "./Requirement";
import { Requirements } from "./Requirements";

export const requirementsFeature: Feature = {
  route: "requirements",
  title: t("Requirements"),
  manual: "screens#the-page-of-a-requirement",
  sections: [{ name: "requirements", reservesIds: true, link: (id) => [id] }],
  draw: ([id]) => (id ? <Requirement key={id} id={id} /> : <Requirements />),
};
