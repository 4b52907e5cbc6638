import type { VNode } from "preact";
import type { SolverPiece, SolverPieceSize } from "../../api/types";
import { capital, exact, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { decisionText } from "./deeds";

export function isOut({ sizes }: Pick<SolverPiece, "sizes">): boolean {
  return Object.values(sizes ?? {}).some(({ excess }) => excess);
}

/** Says how far a size is beyond its limits, or returns "" if it is within them. */
export function excessText({ value, limits, excess, unit }: SolverPieceSize): string {
  if (!excess || !limits) return "";
  const amount = withUnit(exact(excess), unit);
  return value > limits.max ? t("{0} over", amount) : t("{0} under", amount);
}

/** Shows what has been decided on a piece, or that it waits for a decision. */
export function Decided({ piece, fullName }: { piece: SolverPiece; fullName: string }): VNode | null {
  const { main, frozen } = useProject();
  const asked = !frozen && main.team?.proposals.findLast((each) => each.piece === fullName && each.state === "submitted");
  if (asked) {
    return (
      <a class="badge error" href={main.url("proposals", String(asked.number), "review")}>
        {t("In review")}
      </a>
    );
  }
  if (piece.undecided) return <span class="badge fail">{t("Undecided|piece")}</span>;
  if (!piece.decision || (piece.decision === "rework" && !isOut(piece))) return null;
  return <span class={`badge ${piece.decision.startsWith("use") ? "pass" : "none"}`}>{capital(decisionText(piece.decision))}</span>;
}

/** Shows the unit that a piece is in, or why it is in none. */
export function Whereabouts({ build, name, decision }: { build?: string; name?: string; decision?: string }): VNode {
  const project = useProject();
  if (build) return <a href={project.url("builds", build)}>{name || build}</a>;
  return <span class="quiet">{decision === "scrap" ? t("scrapped|piece") : t("free|piece")}</span>;
}

/** Reports whether the user may ask for a concession. */
export function useMayAsk(): boolean {
  const project = useProject();
  return !project.place && project.mayRecord;
}
