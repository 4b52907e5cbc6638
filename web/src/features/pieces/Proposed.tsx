import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { PiecesProposedConcession, PiecesProposedConcessions } from "../../api/types";
import { rich, t } from "../../language/language";
import { useProject } from "../../state/project";
import { Failure, Notice } from "../../ui/Page";
import { Assessment } from "./Assessment";
import { decisionText } from "./deeds";
import { Rescuers } from "./Rescuers";

function Concession({ proposed, open }: { proposed: PiecesProposedConcession; open: boolean }): VNode {
  const { main } = useProject();
  const { serial, decision, reason, assessment, failing } = proposed;
  const piece = <a href={main.url("pieces", assessment?.full_name ?? serial)}>{serial}</a>;
  return (
    <>
      <h2 class="piece-proposed">{rich("The decision on {0}: {1}.", piece, decisionText(decision, proposed.with))}</h2>
      {reason !== useProject().proposal?.reason && <blockquote>{reason}</blockquote>}
      {open && assessment?.undecided && (
        <Notice kind="fail">
          {t("The piece has been measured again, or its limits have changed, and this concession does not cover it now.")}
        </Notice>
      )}
      {open && failing && (
        <Notice kind="fail">
          {t("With these it does not meet every requirement, or they are no longer free: {0}.", failing.join(", "))}
        </Notice>
      )}
      {assessment ? (
        <Assessment assessment={assessment}>
          <Rescuers serials={assessment.verdict === "pass" ? [] : (assessment.rescued_by ?? [])} />
        </Assessment>
      ) : (
        <Notice kind="warning">{t("Its serial is not that of just one piece, so it cannot be assessed.")}</Notice>
      )}
    </>
  );
}

/** Shows, in the review of a proposal, each of its concessions with what follows from the piece. The query names the revisions. */
export function Proposed({ query, open }: { query: string; open: boolean }): VNode {
  const project = useProject();
  const { data, error, busy } = useDocument<PiecesProposedConcessions>(`${project.route}/concessions?${query}`);
  const concessions = data?.concessions ?? [];
  return (
    <div class="stack" data-stale={busy}>
      <Failure error={error} />
      {!data && !error && <p class="refining">{t("Solving…")}</p>}
      {concessions.map((proposed) => (
        <Concession key={proposed.id} proposed={proposed} open={open} />
      ))}
      {data && data.total > concessions.length && <p class="quiet">{t("The first {0} of {1}.", concessions.length, data.total)}</p>}
    </div>
  );
}
