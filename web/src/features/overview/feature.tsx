import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Overview } from "./Overview";

export const overviewFeature: Feature = {
  route: "",
  title: t("Overview"),
  manual: "screens",
  draw: () => <Overview />,
};
