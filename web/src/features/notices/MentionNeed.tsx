import type { VNode } from "preact";
import type { Need } from "../../api/types";
import { t } from "../../language/language";

const mostQuoted = 100;

/** Shows the line of Needs you for a comment that mentions the user. */
export function MentionNeed({ need: { project, author, text } }: { need: Need }): VNode {
  const letters = [...text];
  return (
    <>
      {t("{0} has mentioned you:", author)}{" "}
      <a href={`/projects/${project}/comments`}>{letters.length > mostQuoted ? `${letters.slice(0, mostQuoted).join("")}…` : text}</a>
    </>
  );
}
