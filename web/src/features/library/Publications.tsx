import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Reloadable, useDocument } from "../../api/load";
import type { LibraryPublication, LibraryPublicationList } from "../../api/types";
import { grouped, when } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { Failure, Section } from "../../ui/Page";
import { kindTitles, titleOf } from "./items";
import { Publish, publishable } from "./Publish";

/** Loads what the project has published, beside its main line. */
export function usePublications(): Reloadable<LibraryPublicationList> {
  const { main } = useProject();
  return useDocument<LibraryPublicationList>(main.api("publications", { revision: main.revision }));
}

export function PublicationState({ publication: { withdrawn, missing, unreleased } }: { publication: LibraryPublication }): VNode {
  if (withdrawn) return <span class="badge none">{t("Withdrawn|item")}</span>;
  if (missing) return <span class="badge none">{t("No longer in the model")}</span>;
  return unreleased ? <span class="badge error">{t("Unreleased changes")}</span> : <span class="badge pass">{t("Released|item")}</span>;
}

function Row({ publication }: { publication: LibraryPublication }): VNode {
  const { item, kind, latest, user_count, unreleased } = publication;
  const url = useProject().url("shared", "published", String(item));
  return (
    <tr>
      <td class="wrap">
        <a href={url}>{titleOf(latest)}</a>
        <small>{kindTitles[kind]}</small>
      </td>
      <td>
        <b>{latest.label}</b>
        <small>
          {latest.author}, {when(latest.time)}
        </small>
      </td>
      <td>
        <PublicationState publication={publication} />
      </td>
      <td class="right">{grouped(user_count)}</td>
      <td class="right">
        {unreleased && (
          <a class="button" href={url}>
            {t("See the effect")}
          </a>
        )}
      </td>
    </tr>
  );
}

/** Lists what a project publishes. */
export function Publications(): VNode {
  const project = useProject();
  const { data, error, busy } = usePublications();
  const [publishing, setPublishing] = useState(false);
  const choices = data && !project.readOnly ? publishable(project, data.publications) : [];
  return (
    <Section
      title={t("Published from here")}
      tools={
        choices.length > 0 && (
          <button type="button" aria-haspopup="dialog" onClick={() => setPublishing(true)}>
            {t("Publish…")}
          </button>
        )
      }
    >
      <Failure error={error} />
      {data?.publications.length === 0 && (
        <p class="empty">{t("This project publishes nothing. Publish a part, a method or a material, and other projects can use it.")}</p>
      )}
      {data && data.publications.length > 0 && (
        <table class="list" data-stale={busy}>
          <thead>
            <tr>
              <th>{t("Item")}</th>
              <th>{t("Revision|item")}</th>
              <th>{t("State")}</th>
              <th class="right">{t("Projects that use it")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {data.publications.map((publication) => (
              <Row key={publication.item} publication={publication} />
            ))}
          </tbody>
        </table>
      )}
      {publishing && <Publish choices={choices} onClose={() => setPublishing(false)} />}
    </Section>
  );
}
