import { useEffect, useState } from "preact/hooks";
import type { SearchHit, SearchKind } from "../../api/types";
import { capital } from "../../figures/format";
import { t, words } from "../../language/language";
import { split } from "../../state/model";
import { entryName } from "../../ui/record";
import { sections } from "../registry";

export const maxQueryLength = 200;

/** Names each kind of hit in the plural, in the order of the tabs. */
export const kindTitles: Record<SearchKind, string> = {
  project: t("Projects"),
  part: t("Parts"),
  size: t("Dimensions"),
  requirement: t("Requirements"),
  entry: t("Other entries"),
  change: t("Reasons"),
  proposal: t("Proposals"),
  baseline: t("Baselines"),
  comment: t("Comments"),
};

/** Says where a hit lies in its project, as the screens do. */
export function placeOf({ kind, path }: SearchHit): string {
  if (kind === "project") return t("Project");
  if (kind !== "entry") return kindTitles[kind];
  return capital(words(split(split(path)[0] || path)[1]));
}

/** Returns the title of a hit that has no name of its own, or undefined if the server's title serves. */
export function ownTitle({ kind, number, entry = "", title, path }: SearchHit): string | undefined {
  if (kind === "change") return t("Revision {0}", number);
  if (kind === "comment") return t("Comment on {0}|hit", entryName(entry));
  return kind === "entry" && title === path ? capital(words(path)) : undefined;
}

/** Returns the address that shows a hit. The parameters row and thread are read by app/palette/arrival.ts. */
export function hitUrl({ project, kind, path, number = 0 }: SearchHit): string {
  const home = `/projects/${project}`;
  switch (kind) {
    case "project":
      return home;
    case "change":
      return `${home}/history?before=${number + 1}`;
    case "proposal":
      return `${home}/proposals/${number}/review`;
    case "baseline":
      return `${home}/baselines/${number}`;
    case "comment":
      return `${home}/comments?thread=${number}`;
    default:
      return `${[home, ...sections.segmentsOf(path).map(encodeURIComponent)].join("/")}?row=${encodeURIComponent(path)}`;
  }
}

export function searchUrl(query: string): string {
  return query ? `/search?${new URLSearchParams({ q: query })}` : "/search";
}

/** A text is sent to the server once no key has been pressed for this many milliseconds. */
const typingPause = 150;

/** Returns a text that is being typed, as it was at the last pause. */
export function useAtPause(typed: string): string {
  const [settled, setSettled] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(typed), typingPause);
    return () => clearTimeout(timer);
  }, [typed]);
  return settled;
}
