import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Settings } from "./Settings";

export const settingsFeature: Feature = {
  route: "settings",
  title: t("Settings"),
  manual: "screens#the-screens-of-a-project",
  sections: [
    { name: "project", single: true },
    { name: "defaults", single: true },
  ],
  draw: () => <Settings />,
};
