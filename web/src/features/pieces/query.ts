// The views of the pieces keep what they show in the query of their address.

import type { Project } from "../../state/project";
import { address } from "../../state/router";

export const pageSize = 50;

/** Returns the present address with some parameters changed, and on its first page unless they name another. An empty one is removed. */
export function withQuery(changes: Record<string, string | number>): string {
  const query = new URLSearchParams(address.value.search);
  query.delete("offset");
  for (const [name, value] of Object.entries(changes)) {
    if (value) query.set(name, String(value));
    else query.delete(name);
  }
  return query.size > 0 ? `${address.value.pathname}?${query}` : address.value.pathname;
}

/** Returns the parameters of the address that have some names. */
export function queryOf(...names: string[]): Record<string, string> {
  return Object.fromEntries([...address.value.searchParams].filter(([name, value]) => value && names.includes(name)));
}

/** Returns the path of a request about the revision that is on the screen, so that it is made again when that moves on. */
export function atRevision(project: Project, path: string, query: Record<string, string | number> = {}): string {
  return project.api(path, project.frozen ? query : { ...query, revision: project.revision });
}

export function traceUrl(project: Project, query: Record<string, string>): string {
  return `${project.url("pieces", "trace")}?${new URLSearchParams(query)}`;
}
