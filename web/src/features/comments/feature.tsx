import { t } from "../../language/language";
import type { Feature } from "../feature";
import { Comments } from "./Comments";

export const commentsFeature: Feature = {
  route: "comments",
  title: t("Comments"),
  manual: "teamwork#comments-and-what-needs-you",
  count: (project) => project.main.team?.threads.filter(({ resolved }) => !resolved).length ?? 0,
  draw: () => <Comments />,
};
