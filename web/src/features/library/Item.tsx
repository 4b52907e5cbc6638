import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useDocument } from "../../api/load";
import type { Fields, LibraryEntry } from "../../api/types";
import { when } from "../../figures/format";
import { rich, t } from "../../language/language";
import { parameter } from "../../state/router";
import { Figure } from "../../ui/Figure";
import { Failure, Notice, Page, Section } from "../../ui/Page";
import { Content } from "./Content";
import { type ItemKey, itemPath, kindTitles, titleOf, userTitle } from "./items";
import { Revisions } from "./Revisions";
import { UseIn } from "./UseIn";

function Users({ entry: { users, hidden_users, latest } }: { entry: LibraryEntry }): VNode {
  return (
    <Section title={t("Where it is used")}>
      {users.length + hidden_users === 0 && <p class="quiet">{t("No project uses it yet.")}</p>}
      {users.length > 0 && (
        <table class="list">
          <tbody>
            {users.map(({ project, project_name, archived, pins }) => (
              <tr key={project}>
                <td class="wrap">
                  <a href={`/projects/${project}/shared`}>{userTitle({ project, project_name }, users)}</a>{" "}
                  {archived && <span class="badge none">{t("Archived")}</span>}
                </td>
                <td class="wrap">{t("Revision {0}|item", [...new Set(pins.map(({ label }) => label))].join(", "))}</td>
                <td class="right">
                  {pins.some(({ label }) => label !== latest.label) ? (
                    <span class="badge error">{t("Revision {0} is out", latest.label)}</span>
                  ) : (
                    <span class="quiet">{t("Up to date")}</span>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {hidden_users > 0 && (
        <p class="quiet">{t("{0, plural, one {# project} other {# projects}} of which you are no member.", hidden_users)}</p>
      )}
    </Section>
  );
}

export function Item(key: ItemKey): VNode {
  const { data: entry, error, busy } = useDocument<LibraryEntry>(itemPath(key, parameter("label") ?? ""));
  const [using, setUsing] = useState(false);
  const back = <a href="/library">{t("← Library")}</a>;
  if (!entry) {
    return (
      <Page title={t("Library")} tools={back}>
        <Failure error={error} />
      </Page>
    );
  }
  const { latest, withdrawn, label } = entry;
  const revision = entry.revisions.find((each) => each.label === label) ?? latest;
  const owner = latest.project_name || entry.project;
  return (
    <>
      <p>{back}</p>
      <Page
        title={titleOf(revision)}
        tools={
          !withdrawn && (
            <button type="button" class="primary" aria-haspopup="dialog" onClick={() => setUsing(true)}>
              {t("Use in…")}
            </button>
          )
        }
      >
        {withdrawn && (
          <Notice kind="warning">
            {t("{0} withdrew it, {1}. It takes no new uses, and the projects that use it keep it.", withdrawn.author, when(withdrawn.time))}
          </Notice>
        )}
        {label !== latest.label && (
          <Notice kind="warning">
            {rich("This is an earlier revision. The latest is {0}.", <a href={`/${itemPath(entry)}`}>{latest.label}</a>)}
          </Notice>
        )}
        <dl class="strip library-facts">
          <Figure title={t("Kind")}>{kindTitles[entry.kind]}</Figure>
          {revision.number && <Figure title={t("Part number")}>{revision.number}</Figure>}
          <Figure title={t("Revision|item")}>{label}</Figure>
          <Figure title={t("Published by")}>
            {entry.member ? <a href={`/projects/${entry.project}/shared/published/${entry.item}`}>{owner}</a> : owner}
          </Figure>
        </dl>
        <div class="stack" data-stale={busy}>
          <Content content={entry.content as unknown as Fields} />
        </div>
        <Revisions item={entry} revisions={entry.revisions} current={label} />
        <Users entry={entry} />
        {using && <UseIn item={entry} label={label} onClose={() => setUsing(false)} />}
      </Page>
    </>
  );
}
