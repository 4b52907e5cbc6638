import type { VNode } from "preact";
import type { Approval, Role, Team } from "../../api/types";
import { t, words } from "../../language/language";
import { isOpen, owns, roles } from "../../state/team";

export const rights: Record<Role, string> = {
  viewer: t("reads and comments"),
  inspector: t("records measurements and builds"),
  designer: t("edits and approves the design"),
  technologist: t("edits and approves plans, measurements and costs"),
  owner: t("does all, and chooses the members"),
};

export function roleOptions(): VNode[] {
  return roles.map((role) => (
    <option key={role} value={role}>
      {words(role)}
    </option>
  ));
}

/** Warns of the open proposals that would lose one of some approvals if those who gave them had another role, or none. */
export function lapsingApprovals(team: Team | undefined, affected: (approval: Approval) => boolean, role?: Role): string {
  const lapses = (approval: Approval): boolean => affected(approval) && !approval.areas.every((area) => role && owns(role, area));
  const titles = (team?.proposals ?? [])
    .filter((proposal) => isOpen(proposal) && proposal.approvals?.some(lapses))
    .map(({ title }) => title);
  return titles.length > 0 ? t("Their approval of these will no longer count: {0}.", titles.join("; ")) : "";
}
