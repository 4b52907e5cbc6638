import type { ComponentChildren, VNode } from "preact";
import type { Proposal, Role } from "../api/types";
import { findingsOf } from "../features/overview/cause";
import { when } from "../figures/format";
import { t } from "../language/language";
import { useProject } from "../state/project";
import { isOpen } from "../state/team";
import { Badge } from "../ui/Badge";
import { Rejects } from "../ui/Figure";
import { useAction } from "../ui/form";

function Strip({ calm, children }: { calm?: boolean; children: ComponentChildren }): VNode {
  return (
    <aside class={calm ? "banner calm" : "banner"} aria-label={t("What is open")}>
      {children}
    </aside>
  );
}

function Archived({ author, time }: { author: string; time: string }): VNode {
  const project = useProject();
  const { run, busy, error } = useAction();
  return (
    <Strip>
      <b>{t("Archived")}</b>
      <span class="quiet">{t("by {0}, {1}. It can be read, and takes no edits.", author, when(time))}</span>
      <span class="spacer" />
      {error && (
        <b class="bad" role="alert" title={error}>
          {error}
        </b>
      )}
      {project.role === "owner" && (
        <button type="button" disabled={busy} onClick={() => run(() => project.teamAction("POST", "unarchive"))}>
          {t("Bring it back")}
        </button>
      )}
    </Strip>
  );
}

const limitsOf: Partial<Record<Role, string>> = {
  viewer: t("You are a viewer here: you can read and comment."),
  inspector: t("You are an inspector here: you can record measurements and builds, read and comment."),
};

function MainLine(): VNode | null {
  const project = useProject();
  const released = project.team?.baselines.findLast((each) => each.released);
  if (!project.loaded) return null;
  if (project.team?.archived) return <Archived {...project.team.archived} />;
  const limits = limitsOf[project.role];
  if (!limits && !released) return null;
  return (
    <Strip calm>
      {limits ?? t("{0} is released. An edit, other than a measurement, becomes a proposal.", released?.name)}
      <span class="spacer" />
      {released?.moved && <a href={`${project.url("history", "compare")}?from=${released.revision}`}>{t("Changes since the release")}</a>}
    </Strip>
  );
}

function InProposal({ proposal }: { proposal: Proposal }): VNode {
  const { main, readOnly, revision } = useProject();
  const total = main.standing?.yield;
  const approved = proposal.approvals?.some((approval) => approval.revision === revision);
  return (
    <Strip>
      <b>{t("Proposal {0}: {1}", proposal.number, proposal.title)}</b>
      {readOnly && <span class="quiet">{t("read only")}</span>}
      {!readOnly && approved && <span class="quiet">{t("an edit voids its approvals")}</span>}
      <span class="spacer" />
      {isOpen(proposal) && total && !findingsOf(main).unlimited && main.standing?.verdict !== "error" && (
        <span class="summary" data-stale={main.stale}>
          <span class="quiet">{t("Main line")}</span>
          <span class="summary figures">
            <Badge verdict={main.standing?.verdict} /> <Rejects prediction={total} refining={total.refining} />
            {total.made && (
              <span>
                <span class="quiet">{t("as made")}</span> <Rejects prediction={total.made} refining={total.made.refining} />
              </span>
            )}
          </span>
        </span>
      )}
      <a href={main.url()}>{t("Back to the main line")}</a>
    </Strip>
  );
}

/** Says what is open, unless that is a main line that the user may edit. */
export function Banner(): VNode | null {
  const { main, place, proposal, revision } = useProject();
  if (!place) return <MainLine />;
  if (proposal) return <InProposal proposal={proposal} />;
  if (place.kind === "proposals") {
    return (
      <Strip>
        <span class="spacer" />
        <a href={main.url()}>{t("Back to the main line")}</a>
      </Strip>
    );
  }
  const baseline = place.kind === "baselines" ? main.team?.baselines[place.number - 1] : undefined;
  return (
    <Strip>
      <b>{baseline ? t("Baseline {0}", baseline.name) : t("Revision {0}", place.number)}</b>
      <span class="quiet">{t("read only")}</span>
      {baseline && <span class="quiet">{t("results as signed off, with tolchain {0}", baseline.version)}</span>}
      <span class="spacer" />
      <a href={`${main.url("history", "compare")}?from=${revision}`}>
        {baseline?.moved ? t("The main line has moved since") : t("Changes since")}
      </a>
      <a href={main.url()}>{t("Back to the main line")}</a>
    </Strip>
  );
}
