import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Need } from "../api/types";
import { Threads } from "../features/comments/Comments";
import { Reason } from "../features/history/Reason";
import { ReasonRequest } from "../features/history/ReasonRequest";
import { Needs, useNeeds } from "../features/projects/Needs";
import { t } from "../language/language";
import type { Item } from "../state/feed";
import { nameOf, withId } from "../state/names";
import { useProject } from "../state/project";
import { Activity } from "../ui/Activity";
import { Section } from "../ui/Page";
import { entryName, mayExplain } from "../ui/record";
import { isPanelFolded, togglePanel } from "./panel";

export function Fold({ waiting }: { waiting: number }): VNode {
  const folded = isPanelFolded();
  const action = folded ? t("Show the side panel") : t("Hide the side panel");
  const counted = folded && waiting > 0;
  const label = counted ? `${action}: ${t("{0, plural, one {# thing waits} other {# things wait}} for you", waiting)}` : action;
  return (
    <button type="button" class="flat fold" aria-label={label} title={label} aria-expanded={!folded} onClick={togglePanel}>
      <svg class="glyph" viewBox="0 0 16 16" aria-hidden="true">
        <rect x="1.5" y="2.5" width="13" height="11" rx="2" />
        <path d="M10 2.5v11" />
      </svg>
      {counted && <span class="count">{waiting}</span>}
    </button>
  );
}

function Contents({ needs, explains }: { needs: Need[]; explains: boolean }): VNode {
  const project = useProject();
  const { selected } = project;
  const [explained, setExplained] = useState<Item>();
  const last = explains ? project.feed.items.find((item) => mayExplain(item, project.author)) : undefined;
  const offerReason = (item: Item): VNode | false =>
    item.revision === last?.revision &&
    !item.reason && (
      <button type="button" class="flat offer" onClick={() => setExplained(item)}>
        {t("Add a reason")}
      </button>
    );
  return (
    <>
      <Needs needs={needs} inProject />
      {selected && (
        <Section
          title={withId(nameOf(project.model, selected), entryName(selected))}
          tools={<a href={project.historyUrl(selected)}>{t("Its history")}</a>}
        >
          <Threads key={project.trail.identityOf(selected)} entry={selected} />
        </Section>
      )}
      <Section title={t("Activity")}>
        <Activity items={project.feed.items.slice(0, 40)} tools={offerReason} upToNow />
      </Section>
      {explained && <Reason item={explained} onClose={() => setExplained(undefined)} />}
    </>
  );
}

/** Shows what waits for the user, the comments on the selected entry, and the latest changes. Folded, it only counts what waits. */
export function Aside(): VNode {
  const project = useProject();
  const { main } = project;
  const needs = useNeeds(`${main.revision} ${project.revision} ${main.standing?.refining}`, project.id);
  const explains = !project.place && project.mayRecord;
  const folded = isPanelFolded();
  return (
    <aside class={folded ? "feed folded" : "feed"} aria-label={t("People and changes")}>
      <Fold waiting={needs.length} />
      {explains && <ReasonRequest />}
      {!folded && <Contents needs={needs} explains={explains} />}
    </aside>
  );
}
