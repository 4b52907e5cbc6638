import type { VNode } from "preact";
import { t } from "../../language/language";
import { split } from "../../state/model";
import { useProject } from "../../state/project";

/** Leads from a batch that has serials to its pieces, and so to the units that they are in. */
export function PiecesLink({ path }: { path: string }): VNode | null {
  const project = useProject();
  if (project.isShared || !project.model.get(path)?.serials) return null;
  return (
    <a href={`${project.url("pieces")}?batch=${encodeURIComponent(split(path)[1])}`} tabIndex={-1}>
      {t("List them")}
    </a>
  );
}
