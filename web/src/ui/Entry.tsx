import type { VNode } from "preact";
import { split } from "../state/model";
import { nameOf, spellsName, withId } from "../state/names";
import { useProject } from "../state/project";

/** Shows a name, and then quietly the id that formulas use. Without a name, the id stands in its place. */
export function Named({ name, id }: { name: string | undefined; id: string }): VNode {
  if (!name || name === id) return <span class="entry">{id}</span>;
  if (spellsName(id, name)) {
    return (
      <span class="entry" title={id}>
        {name}
      </span>
    );
  }
  return (
    <span class="entry" title={withId(name, id)}>
      {name} <span class="entry-id">{id}</span>
    </span>
  );
}

/** Shows an entry of the open project as Named does. The id is the end of its path, unless a fuller one such as route.S5 is given. */
export function Entry({ path, id = split(path)[1] }: { path: string; id?: string }): VNode {
  return <Named name={nameOf(useProject().model, path)} id={id} />;
}
