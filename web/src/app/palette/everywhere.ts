import { useDocument } from "../../api/load";
import type { SearchHit, SearchHits } from "../../api/types";
import { hitUrl, maxQueryLength, ownTitle, searchUrl, useAtPause } from "../../features/search/hits";
import { t } from "../../language/language";
import { go } from "../../state/router";
import type { Command } from "./commands";

const mostHits = 5;

/** More hits are asked for than are shown, since the palette lists some of them already. */
const askedHits = 20;

export const searchAllKey = "search all";

export function searchAllCommand(query: string): Command {
  return { key: searchAllKey, title: t("Search all projects for “{0}”", query.trim()), kind: t("Search"), run: () => go(searchUrl(query)) };
}

function commandOf(hit: SearchHit): Command {
  return {
    key: `hit ${hit.project} ${hit.path} ${hit.time}`,
    title: ownTitle(hit) ?? hit.title,
    id: hit.excerpt,
    kind: hit.project_name || hit.project,
    run: () => go(hitUrl(hit)),
  };
}

/** Returns the first hits in all projects, without those that are listed. While a query is on its way there are none. */
export function useHits(query: string, listed: Command[], openProject: string | undefined): Command[] {
  const q = useAtPause(query);
  const path = q.trim() && q.length <= maxQueryLength ? `search?${new URLSearchParams({ q, limit: String(askedHits) })}` : null;
  const { data, busy } = useDocument<SearchHits>(path);
  if (!data || busy || q !== query) return [];
  const keys = new Set(listed.map(({ key }) => key));
  const isListed = ({ project, kind, path }: SearchHit): boolean =>
    project === openProject ? keys.has(path) : kind === "project" && keys.has(`project ${project}`);
  return data.hits
    .filter((hit) => !isListed(hit))
    .slice(0, mostHits)
    .map(commandOf);
}
