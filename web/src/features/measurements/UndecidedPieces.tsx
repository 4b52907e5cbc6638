import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { PiecesList } from "../../api/types";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { Notice } from "../../ui/Page";
import { atRevision } from "../pieces/query";

/** Leads to the pieces that are out of their limits, and on which nobody has decided. */
export function UndecidedPieces(): VNode | null {
  const project = useProject();
  const hasPieces = !project.isShared && [...project.model.section("measurements").values()].some(({ serials }) => serials);
  const count = useDocument<PiecesList>(hasPieces ? atRevision(project, "pieces", { limit: 1 }) : null).data?.counts?.undecided;
  if (!hasPieces || !count) return null;
  return (
    <Notice kind="warning">
      {t("Pieces that are out of their limits, with no decision yet: {0}.", count)}{" "}
      <a href={`${project.url("pieces")}?state=undecided`}>{t("Show these pieces")}</a>
    </Notice>
  );
}
