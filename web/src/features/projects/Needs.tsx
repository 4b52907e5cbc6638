import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { useDocument } from "../../api/load";
import type { GatewayInbox, Need } from "../../api/types";
import { t } from "../../language/language";
import { Section } from "../../ui/Page";
import { LibraryNeedLine } from "../library/NeedLine";
import { MentionNeed } from "../notices/MentionNeed";

function Line({ need }: { need: Need }): VNode {
  const { kind, project, proposal, requirement, requirement_name, text, author } = need;
  if (kind === "unreleased" || kind === "update") return <LibraryNeedLine need={need} />;
  if (kind === "mention") return <MentionNeed need={need} />;
  const what = {
    review: t("{0} asks you to review", author),
    merge: t("{0} has approved", author),
    declined: t("{0} has declined", author),
    emptied: t("After a change by {0}, nothing is left of", author),
    damaged: t("This proposal cannot be read:"),
    broken: t("{0} has broken", author),
  }[kind];
  return (
    <>
      {what}{" "}
      {requirement ? (
        <a href={`/projects/${project}/history?entry=${encodeURIComponent(`requirements/${requirement}`)}`}>
          {requirement_name || requirement}
        </a>
      ) : (
        <a href={`/projects/${project}/proposals/${proposal}/review`}>{text}</a>
      )}
    </>
  );
}

/** Returns what waits for this user, in one project or in all. It is asked for again, a little later, when the stamp changes. */
export function useNeeds(stamp: unknown, project = ""): Need[] {
  const [asked, setAsked] = useState({ round: 0, stamp });
  const { data, busy } = useDocument<GatewayInbox>(`needs?project=${project}&round=${asked.round}`);
  const latest = useRef(stamp);
  latest.current = stamp;
  const due = !busy && (asked.stamp !== stamp || data?.complete === false);
  useEffect(() => {
    const timer = due ? setTimeout(() => setAsked({ round: asked.round + 1, stamp: latest.current }), 1000) : undefined;
    return () => clearTimeout(timer);
  }, [due, asked]);
  return data?.needs ?? [];
}

/** Lists what waits for this user. Outside a project, each line names its own. */
export function Needs({ needs, inProject }: { needs: Need[]; inProject?: boolean }): VNode | null {
  if (needs.length === 0) return null;
  return (
    <Section title={t("Needs you")}>
      <ul class="needs">
        {needs.slice(0, inProject ? 5 : 30).map((need) => (
          <li key={[need.project, need.proposal, need.requirement, need.item, need.pin, need.time].join()} class={need.kind}>
            {!inProject && <b>{need.project_name || need.project}: </b>}
            <Line need={need} />
          </li>
        ))}
      </ul>
    </Section>
  );
}
