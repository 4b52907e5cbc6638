import type { VNode } from "preact";
import type { Need } from "../../api/types";
import { rich } from "../../language/language";
import { translateServerMessage } from "../../language/server";

/** Says that a published item waits for its release, or that an update of a shared one could not be proposed. */
export function LibraryNeedLine({ need: { kind, project, item, text, obstacle, obstacle_coded } }: { need: Need }): VNode {
  if (kind === "unreleased") {
    return <>{rich("{0} has unreleased changes", <a href={`/projects/${project}/shared/published/${item}`}>{text}</a>)}</>;
  }
  const cause = translateServerMessage(obstacle, obstacle_coded);
  return <>{rich("The update {0} could not be proposed: {1}", <a href={`/projects/${project}/shared`}>{text}</a>, cause)}</>;
}
