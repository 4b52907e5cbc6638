import type { VNode } from "preact";
import { Badge } from "../parts/Badge";
import { Rejects } from "../parts/Figure";
import { useProject } from "../state/project";
import { isOpen } from "../state/team";

/** Says what is open, unless that is a main line that the user may edit. */
export function Banner(): VNode | null {
  const project = useProject();
  const { main, place, proposal } = project;
  const baseline = place?.kind === "baselines" ? main.team?.baselines[place.number - 1] : undefined;
  const released = main.team?.baselines.findLast((each) => each.released);
  const total = main.standing?.yield;
  if (!place) {
    if (!project.loaded || (project.role !== "viewer" && !released)) return null;
    return (
      <aside class="banner calm" aria-label="What is open">
        {project.role === "viewer"
          ? "You are a viewer here: you can read and comment."
          : `${released?.name} is released. An edit, other than a measurement, becomes a proposal.`}
        <span class="spacer" />
        {released && <a href={`${project.url("history", "compare")}?from=${released.revision}`}>Changes since the release</a>}
      </aside>
    );
  }
  return (
    <aside class="banner" aria-label="What is open">
      <b>
        {proposal ? `Proposal ${proposal.number}: ${proposal.title}` : baseline ? `Baseline ${baseline.name}` : `Revision ${place.number}`}
      </b>
      {project.readOnly && <span class="quiet">read only</span>}
      {baseline && <span class="quiet">{`results as signed off, with tolchain ${baseline.version}`}</span>}
      <span class="spacer" />
      {proposal && isOpen(proposal) && total && main.standing?.verdict !== "error" && (
        <span class="summary" data-stale={main.stale}>
          <span class="quiet">Main line</span>
          <span class="summary figures">
            <Badge verdict={main.standing?.verdict} /> <Rejects prediction={total} refining={total.refining} />
            {total.made && (
              <span>
                <span class="quiet">as made</span> <Rejects prediction={total.made} refining={total.made.refining} />
              </span>
            )}
          </span>
        </span>
      )}
      {!proposal && <a href={`${main.url("history", "compare")}?from=${project.revision}`}>Changes since</a>}
      <a href={main.url()}>Back to the main line</a>
    </aside>
  );
}
