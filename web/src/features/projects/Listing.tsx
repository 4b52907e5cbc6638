// The list of projects keeps its filters, its order and its page in its address, under the names that the API has for them.

import type { ComponentChildren, VNode } from "preact";
import { type Reloadable, useDocument } from "../../api/load";
import type { GatewayProjectList } from "../../api/types";
import { t, words } from "../../language/language";
import { go, parameter } from "../../state/router";
import { pageSize, queryOf, withQuery } from "../pieces/query";
import { searchUrl, useAtPause } from "../search/hits";
import { QueryInput } from "../search/QueryInput";

const choices = ["verdict", "stage", "role"];

export function isFiltered(): boolean {
  return Object.keys(queryOf("q", ...choices)).length > 0;
}

/** Loads the page of the list that the address names. */
export function useListing(archived: boolean): Reloadable<GatewayProjectList> {
  const q = useAtPause(parameter("q") ?? "");
  const query = { q, ...queryOf(...choices, "sort", "offset"), limit: String(pageSize), archived: String(archived) };
  return useDocument(`projects?${new URLSearchParams(query)}`);
}

function Choice({ name, any, options }: { name: string; any: string; options: [value: string, title: string][] }): VNode {
  return (
    <select aria-label={any} value={parameter(name) ?? ""} onChange={(event) => go(withQuery({ [name]: event.currentTarget.value }))}>
      <option value="">{any}</option>
      {options.map(([value, title]) => (
        <option key={value} value={value}>
          {title}
        </option>
      ))}
    </select>
  );
}

function terms(...values: string[]): [string, string][] {
  return values.map((value) => [value, words(value)]);
}

export function ListFilters(): VNode {
  const q = parameter("q");
  const verdicts: [string, string][] = [
    ["fail", t("✕ Fail")],
    ["error", t("! Error")],
    ["pass", t("✓ Pass")],
    ["none", t("No limits")],
  ];
  return (
    <search class="list-filters">
      <QueryInput label={t("Filter of the list")} prompt={t("Filter by name or id")} />
      <Choice name="verdict" any={t("Any verdict")} options={verdicts} />
      <Choice name="stage" any={t("Any stage")} options={terms("design", "process_planning", "production", "service")} />
      <Choice name="role" any={t("Any role")} options={terms("owner", "designer", "technologist", "inspector", "viewer")} />
      {isFiltered() && <a href={withQuery({ q: "", verdict: "", stage: "", role: "" })}>{t("Clear the filters")}</a>}
      <a class="inside" href={searchUrl(q ?? "")}>
        {t("Search inside the projects")}
      </a>
    </search>
  );
}

interface HeadingProps {
  column: string;
  /** A column of figures stands at the right, and is first sorted with its largest on top. */
  figures?: boolean;
  children: ComponentChildren;
}

/** Sorts the list by its column, and then in reverse. */
export function SortingHeading({ column, figures, children }: HeadingProps): VNode {
  const [now, reverse] = [parameter("sort") || "-time", `-${column}`];
  const [first, second] = figures ? [reverse, column] : [column, reverse];
  const directions = new Map([
    [column, "ascending" as const],
    [reverse, "descending" as const],
  ]);
  return (
    <th class={figures ? "right" : undefined} aria-sort={directions.get(now)}>
      <button type="button" onClick={() => go(withQuery({ sort: now === first ? second : first }))}>
        {children}
      </button>
    </th>
  );
}
