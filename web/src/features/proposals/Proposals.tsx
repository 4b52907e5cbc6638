import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { Proposal } from "../../api/types";
import { when } from "../../figures/format";
import { t, words } from "../../language/language";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { isOpen, ownsAny } from "../../state/team";
import { useDraftForm } from "../../ui/draft";
import { Failure, Page } from "../../ui/Page";

export function ProposalState({ proposal }: { proposal: Proposal }): VNode {
  const { state, areas, awaited, damage, emptied } = proposal;
  if (damage && isOpen(proposal)) return <span class="badge fail">{t("Damaged")}</span>;
  if (emptied && state === "draft" && areas.length === 0) return <span class="badge none">{t("Nothing left")}</span>;
  const approved = state === "submitted" && areas.length > 0 && awaited.length === 0;
  const tone = { draft: "none", submitted: "error", declined: "fail", merged: "pass", withdrawn: "none" }[state];
  const title = { draft: t("Draft"), submitted: t("In review"), declined: t("Declined"), merged: t("Merged"), withdrawn: t("Withdrawn") }[
    state
  ];
  return <span class={`badge ${approved ? "pass" : tone}`}>{approved ? t("Approved") : title}</span>;
}

/** Opens a proposal from the revision that is on the screen. */
function NewProposal(): VNode {
  const project = useProject();
  const { onSubmit, busy, error, field } = useDraftForm("proposal", async ({ value, revision, send }) => {
    const { number } = await send("POST", `proposals?revision=${revision}`, { title: value("title") });
    go(project.main.url("proposals", String(number), "review"));
  });
  return (
    <>
      <form class="inline" onSubmit={onSubmit}>
        <input
          class="wide"
          {...field("title")}
          aria-label={t("Title")}
          placeholder={t("What do you want to try?")}
          required
          maxLength={200}
        />
        <button type="submit" class="primary" disabled={busy}>
          {project.frozen ? t("Start a proposal from this revision") : t("Start a proposal")}
        </button>
      </form>
      <Failure error={error} />
    </>
  );
}

export function Proposals(): VNode {
  const project = useProject();
  const proposals = (project.main.team?.proposals ?? []).toReversed().sort((a, b) => Number(isOpen(b)) - Number(isOpen(a)));
  useEffect(() => void project.main.loadTeam(), []); // An edit of a proposal is no change of the main line.
  return (
    <Page
      title={t("Proposals")}
      lead={t(
        "A proposal is a copy in which you can try anything, in either area. It is merged once the owner of each area that it touches has approved.",
      )}
    >
      {ownsAny(project.role) && !project.main.team?.archived && <NewProposal />}
      {proposals.length === 0 ? (
        <p class="empty">{t("There are no proposals yet. Editing a field that is not yours to change also offers to make one.")}</p>
      ) : (
        <table class="list">
          <thead>
            <tr>
              <th>{t("Proposal")}</th>
              <th>{t("State")}</th>
              <th>{t("Awaits")}</th>
              <th class="right">{t("Opened")}</th>
            </tr>
          </thead>
          <tbody>
            {proposals.map((proposal) => (
              <tr key={proposal.number}>
                <td class="wrap">
                  <span class="quiet">{proposal.number}</span>{" "}
                  <a href={project.main.url("proposals", String(proposal.number), "review")}>{proposal.title}</a>
                  <small class="clamped">{proposal.reason}</small>
                </td>
                <td>
                  <ProposalState proposal={proposal} />
                </td>
                <td>{proposal.awaited.map(words).join(", ")}</td>
                <td class="right quiet">
                  {proposal.author}, {when(proposal.time)}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Page>
  );
}
