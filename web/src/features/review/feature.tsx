import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Review } from "./Review";

export const reviewFeature: Feature = {
  route: "review",
  title: t("Review"),
  manual: "teamwork#proposals",
  offered: (project) => project.place?.kind === "proposals",
  draw: () => <Review />,
};
