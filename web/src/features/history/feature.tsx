import { t } from "../../language/language";
import { parameter } from "../../state/router";
import type { Feature } from "../feature";
import { Compare, History } from "./History";

export const historyFeature: Feature = {
  route: "history",
  title: t("History"),
  manual: "teamwork#history",
  draw: ([tab]) => (tab === "compare" ? <Compare /> : <History key={parameter("entry")} />),
};
