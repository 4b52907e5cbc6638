import type { VNode } from "preact";
import type { Approval, ModelEvent, TeamOrigin } from "../api/types";
import { GuestLine } from "../features/baselines/GuestLine";
import { publicationDeed } from "../features/library/deeds";
import { sourceOf } from "../features/overview/Copy";
import { text } from "../figures/format";
import { rich, t, words } from "../language/language";
import { useProject } from "../state/project";
import { entryName, isRemoved } from "./record";

interface Facts {
  name?: string;
  title?: string;
  text?: string;
  entry?: string;
  author?: string;
  revision?: number;
  approvals?: Approval[];
  no_waiver?: boolean;
}

/** Says what was done to a baseline, a proposal or a thread. The link to it follows. */
const deeds: Record<string, string> = {
  "baseline.created": t("made the baseline"),
  "baseline.released": t("released the baseline"),
  "proposal.opened": t("opened the proposal"),
  "proposal.retitled": t("renamed the proposal to"),
  "proposal.submitted": t("submitted the proposal"),
  "proposal.approved": t("approved the proposal"),
  "proposal.declined": t("declined the proposal"),
  "proposal.emptied": t("left nothing to merge in the proposal"),
  "proposal.merged": t("merged the proposal"),
  "proposal.withdrawn": t("withdrew the proposal"),
  "thread.started": t("commented on"),
  "thread.answered": t("commented on"),
  "thread.resolved": t("resolved a thread on"),
  "thread.reopened": t("reopened a thread on"),
};

/** Says, for each rule on independent approval, who may approve a proposal. */
export const approvalRules: Record<string, string> = {
  always: t("Only someone who did not open or edit it"),
  if_possible: t("Someone who did not open or edit it, if the project has such a member"),
  off: t("Anyone whose role owns the area, its author too"),
};

function Comparison({ old, now }: { old: string; now: string }): VNode {
  return (
    <>
      <del>{old}</del> → <ins>{now}</ins>
    </>
  );
}

/** Says what an event did to the members, the proposals, the baselines, the threads or the files. */
export function TeamLine({ event }: { event: ModelEvent }): VNode {
  const { main } = useProject();
  const [noun, verb = ""] = event.type.split(".");
  const id = event.path.slice(event.path.indexOf("/") + 1);
  const facts = (event.new ?? {}) as Facts;
  const deed = deeds[event.type] ?? words(verb);
  switch (noun) {
    case "member":
      return (
        <li>
          <b>{id}</b> {verb === "removed" ? t("is no longer a member") : t("is now: {0}", words(text(event.new)))}
        </li>
      );
    case "group":
      return (
        <li>{verb === "removed" ? t("removed the group {0}", id) : t("gave the group {0} the role {1}", id, words(text(event.new)))}</li>
      );
    case "stage":
      return <li>{t("stage {0} → {1}", words(text(event.old)), words(text(event.new)))}</li>;
    case "approval":
      return <li>{t("chose who approves a proposal: {0}", (approvalRules[text(event.new)] ?? "").toLowerCase())}</li>;
    case "change":
      return (
        <li>
          {t("changed the reason for revision {0}:", id)} <Comparison old={(event.old as Facts).text ?? ""} now={facts.text ?? ""} />
        </li>
      );
    case "baseline":
      return (
        <li>
          {deed} <a href={main.url("baselines", id)}>{facts.name}</a>
          {verb === "released" && facts.text && <div class="clamped">{t("Waiver: {0}", facts.text)}</div>}
          {facts.no_waiver && <div class="bad">{t("It does not pass, and has no waiver.")}</div>}
        </li>
      );
    case "proposal":
      return (
        <li>
          {deed} <a href={main.url("proposals", id, "review")}>{facts.title}</a>
          {facts.approvals && (
            <div>
              {t("proposed by {0}, approved by {1}", facts.author, [...new Set(facts.approvals.map(({ author }) => author))].join(", "))}
            </div>
          )}
          {(verb === "declined" || verb === "approved") && facts.text && <q class="clamped">{facts.text}</q>}
        </li>
      );
    case "thread": {
      // The thread knows where its entry is now, which may have been renamed or removed since.
      const entry = main.team?.threads[Number(id) - 1]?.entry ?? facts.entry ?? "";
      return (
        <li>
          {deed} <a href={isRemoved(entry) ? main.url("comments") : main.historyUrl(entry)}>{entryName(entry, main.model)}</a>
          {facts.text && <q class="clamped">{facts.text}</q>}
        </li>
      );
    }
    case "guest":
      return <GuestLine event={event} />;
    case "file":
      return (
        <li>
          {t("uploaded the file")}{" "}
          <a href={`/api/v1/projects/${main.id}/files/${id}`} download>
            {facts.name}
          </a>
        </li>
      );
    case "publication":
      return <li>{publicationDeed(main, event)}</li>;
    case "origin":
      return <li>{rich("copied it from {0}", sourceOf(event.new as unknown as TeamOrigin))}</li>;
    case "branch":
      return <li>{t("took in the main line up to revision {0}", facts.revision)}</li>;
    default:
      if (verb === "archived") return <li>{t("archived the project")}</li>;
      return <li>{verb === "unarchived" ? t("brought the project back from the archive") : t("started it")}</li>;
  }
}
