import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { PiecesTriedWidening, PiecesWideningList } from "../../api/types";
import { language, rich, t } from "../../language/language";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { useDraftForm } from "../../ui/draft";
import { Failure, Notice, Page, Section } from "../../ui/Page";
import { Difference } from "../history/Difference";
import { atRevision } from "./query";
import { Rescuers } from "./Rescuers";

const mostSuggested = 3;

/** Names the sizes that concessions keep being given on. */
export function Suggestions(): VNode {
  const project = useProject();
  const { data } = useDocument<PiecesWideningList>(atRevision(project, "widenings"));
  const own = data?.widenings ?? [];
  const notices = [...own, ...(data?.shared ?? [])].map(({ dimension, count, size, suggested }, place) => (
    <Notice key={dimension} kind="warning">
      {rich(
        "{0}: concessions have let {1} pieces through that are outside {2}. {3} would have covered them.",
        <b>{nameOrId(project.model, `dimensions/${dimension}`)}</b>,
        count,
        size,
        <b>{suggested}</b>,
      )}{" "}
      {place < own.length ? (
        <a href={project.url("pieces", "widen", dimension)}>{t("See what that would do")}</a>
      ) : (
        <a href={project.url("shared")}>{t("It is a size of a shared part, so ask its owner.")}</a>
      )}
    </Notice>
  ));
  return (
    <>
      {notices.slice(0, mostSuggested)}
      {notices.length > mostSuggested && (
        <details>
          <summary>{t("and {0} more", notices.length - mostSuggested)}</summary>
          <div class="piece-decision">{notices.slice(mostSuggested)}</div>
        </details>
      )}
    </>
  );
}

export function Widening({ dimension }: { dimension: string }): VNode {
  const project = useProject();
  const path = `widenings/${encodeURIComponent(dimension)}`;
  const { data: tried, error, busy } = useDocument<PiecesTriedWidening>(atRevision(project, path));
  const form = useDraftForm(path, async ({ revision, send }) => {
    const { number } = await send("POST", `${path}?revision=${revision}&lang=${language}`);
    go(project.url("proposals", String(number), "review"));
  });
  return (
    <Page
      title={t("A wider tolerance for {0}", nameOrId(project.model, `dimensions/${dimension}`))}
      lead={tried && t("{0} is the least that would have covered the pieces below.", tried.suggested)}
      tools={
        tried &&
        !project.readOnly && (
          <form onSubmit={form.onSubmit}>
            <button type="submit" class="primary" disabled={busy || form.busy}>
              {t("Open a proposal for it")}
            </button>
          </form>
        )
      }
    >
      <Failure error={error || form.error} />
      {!tried && busy && <p class="refining">{t("Solving…")}</p>}
      {tried?.paired && (
        <Notice kind="warning">
          {t(
            "{0} of {1} were let through only with named pieces. Within a wider tolerance, they could go with any.",
            tried.paired,
            tried.count,
          )}
        </Notice>
      )}
      {tried && (
        <div class="stack" data-stale={busy}>
          <Section
            title={t("Pieces with a concession")}
            lead={tried.count > (tried.pieces?.length ?? 0) && t("The first {0} of {1}.", tried.pieces?.length, tried.count)}
          >
            <Rescuers serials={tried.pieces ?? []} />
          </Section>
          <Difference difference={tried} />
        </div>
      )}
    </Page>
  );
}
