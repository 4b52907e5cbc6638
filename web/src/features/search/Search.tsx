import type { VNode } from "preact";
import { useDocument, useRefresh } from "../../api/load";
import type { SearchHit, SearchHits } from "../../api/types";
import { when } from "../../figures/format";
import { t } from "../../language/language";
import { parameter } from "../../state/router";
import { Failure, Notice, Page } from "../../ui/Page";
import { TopBar } from "../../ui/TopBar";
import { type Filter, Filters, Pager } from "../pieces/Paging";
import { pageSize, queryOf, withQuery } from "../pieces/query";
import { hitUrl, kindTitles, ownTitle, placeOf, useAtPause } from "./hits";
import { Marked } from "./Marked";
import { QueryInput } from "./QueryInput";

function Line({ hit }: { hit: SearchHit }): VNode {
  return (
    <li>
      <span class="quiet">{placeOf(hit)}</span>
      <a href={hitUrl(hit)}>{ownTitle(hit) ?? <Marked text={hit.title} ranges={hit.title_ranges} />}</a>
      <p>
        <Marked text={hit.excerpt} ranges={hit.excerpt_ranges} />
        {hit.time && <small>{[hit.author, when(hit.time)].join(", ")}</small>}
      </p>
    </li>
  );
}

function Group({ project, hits }: { project: string; hits: SearchHit[] }): VNode {
  const name = hits[0]?.project_name;
  return (
    <section aria-label={name || project}>
      <div class="heading">
        <h2>{name || project}</h2>
        {name && <span class="quiet">{project}</span>}
        {hits[0]?.archived && <span class="badge none">{t("Archived|project")}</span>}
        {!parameter("project") && <a href={withQuery({ project })}>{t("Only this project")}</a>}
      </div>
      <ol>
        {hits.map((hit) => (
          <Line key={`${hit.path} ${hit.time}`} hit={hit} />
        ))}
      </ol>
    </section>
  );
}

/** Groups the hits of a page by project, in the order of the best hit of each. */
function byProject(hits: SearchHit[]): [string, SearchHit[]][] {
  const projects = new Set(hits.map(({ project }) => project));
  return [...projects].map((id) => [id, hits.filter(({ project }) => project === id)]);
}

function kindFilters({ kinds }: SearchHits): Filter[] {
  const all = Object.values(kinds).reduce((sum, count) => sum + count, 0);
  const offered = Object.entries(kindTitles).filter(([kind]) => kinds[kind] || kind === parameter("kind"));
  return [["", t("All|hits"), all], ...offered.map(([kind, title]): Filter => [kind, title, kinds[kind] ?? 0])];
}

function Found({ found, busy }: { found: SearchHits; busy: boolean }): VNode {
  return (
    <>
      {Object.keys(found.kinds).length > 0 && <Filters name="kind" filters={kindFilters(found)} />}
      {!found.complete && (
        <Notice kind="warning">{t("The index is still catching up, so some hits may be missing or out of date.")}</Notice>
      )}
      {found.complete && found.total === 0 && (
        <p class="empty">{t("Nothing has all of these words. Try fewer, or the first letters of one.")}</p>
      )}
      <div class="hits" aria-busy={busy}>
        {byProject(found.hits).map(([project, hits]) => (
          <Group key={project} project={project} hits={hits} />
        ))}
      </div>
      <Pager total={found.total} />
    </>
  );
}

export function Search(): VNode {
  const q = useAtPause(parameter("q") ?? "");
  const project = parameter("project");
  const query = new URLSearchParams({ q, ...queryOf("kind", "project", "offset"), limit: String(pageSize) });
  const answer = useDocument<SearchHits>(q.trim() ? `search?${query}` : null);
  useRefresh(answer, answer.data?.complete === false ? 500 : undefined);
  return (
    <>
      <TopBar />
      <main class="narrow search-page">
        <Page
          title={project ? t("Search in {0}", answer.data?.hits[0]?.project_name || project) : t("Search all projects")}
          tools={project && <a href={withQuery({ project: "" })}>{t("Search all projects")}</a>}
        >
          <QueryInput label={t("Words to find")} prompt={t("A name, a part number, a size, or words of a reason or a comment")} focused />
          <Failure error={answer.error} />
          {!q.trim() && <p class="empty">{t("Try “bearing”, “6205-2RS” or “18 H7”. Only your own projects are searched.")}</p>}
          {answer.data && <Found found={answer.data} busy={answer.busy} />}
        </Page>
      </main>
    </>
  );
}
