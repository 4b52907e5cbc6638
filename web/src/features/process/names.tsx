// The Process screen calls an entry by its name, and gives its id after that.

import type { VNode } from "preact";
import { text } from "../../figures/format";
import type { Project } from "../../state/project";

/** Returns the name of the entry at a path, or "" if it has none. */
export function nameAt(project: Project, path: string): string {
  return text(project.model.get(path)?.name);
}

/** Returns the name of a plan's step or blank size, or "". */
export function stepName(project: Project, plan: string, id: string): string {
  return nameAt(project, `processes/${plan}/cuts/${id}`) || nameAt(project, `processes/${plan}/blank/${id}`);
}

/** Writes a name with its id in brackets, or the id alone. */
export function withId(name: string, id: string): string {
  return name ? `${name} (${id})` : id;
}

export function Named({ name, id }: { name: string; id: string }): VNode {
  return (
    <>
      {name && `${name} `}
      <span class={name ? "quiet" : undefined}>{id}</span>
    </>
  );
}
