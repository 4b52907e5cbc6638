import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { t } from "../../language/language";
import { unloadedCount } from "../../state/lists";
import { fieldOf } from "../../state/model";
import { useProject } from "../../state/project";
import { colourOf } from "../Avatar";
import { Named } from "../Entry";
import type { Column } from "./column";
import { newRow } from "./newRow";
import { SharedMark } from "./SharedNote";
import type { Sheet } from "./sheet";

interface Props {
  id: string | undefined;
  sheet: Sheet;
  path: string;
  column: Column;
  index: number;
  /** A cell that holds an id shows this before it. */
  name: string;
  /** An empty cell shows this instead of the column's own placeholder. */
  prompt?: string;
}

export function Cell({ id, sheet, path, column, index, name, prompt }: Props): VNode {
  const project = useProject();
  const editable = sheet.editable(path, column);
  const write = editable ? project.editor.writeTo(path, column.field ?? "") : undefined;
  const visitor = column.field ? project.presence.others().find(({ at }) => at === `${path}/${column.field}`) : undefined;
  const unloaded = unloadedCount(fieldOf(sheet.fields(path), column.field ?? ""));
  if (unloaded !== undefined) return <UnloadedCell id={id} path={path} field={column.field} index={index} count={unloaded} />;
  const text = column.field ? sheet.text(path, column) : "";
  const classes = [
    column.right && "right",
    !editable && "computed",
    column.field === "id" && "id",
    write && (write.problem ? "refused" : "pending"),
    column.field === "id" && path === newRow && sheet.newRow.state === "taken" && "refused",
    column.pair && sheet.halfOf(path)?.edit.field === column.field && "pending",
    visitor && `visited ${colourOf(visitor.name)}`,
    index === 0 && project.main.team?.threads.some(({ entry, resolved }) => entry === path && !resolved) && "commented",
    id && "active",
  ];
  const placeholder =
    path === newRow ? prompt : (editable || sheet.isLocked(path, column)) && column.placeholder?.(sheet.fields(path), path);
  return (
    <td
      id={id}
      class={classes.filter(Boolean).join(" ")}
      data-column={index}
      data-field={column.field}
      title={text.length > 18 ? text : undefined}
    >
      <div>
        {(path !== newRow && column.view?.(path)) || (name && <Named name={name} id={text} />) || text || (
          <span class="placeholder">{placeholder}</span>
        )}
      </div>
      {index === 0 && sheet.isPinned(path) && <SharedMark />}
      {visitor && <span class="visitor">{visitor.name}</span>}
    </td>
  );
}

/** A row that is only scrolled past is in view for less than this many milliseconds. */
const loadAfter = 80;

/** Shows the length of a list, and fetches it. */
function UnloadedCell({ id, path, field, index, count }: Pick<Props, "id" | "path" | "index"> & { field?: string; count: number }): VNode {
  const project = useProject();
  const stored = project.model.get(path);
  useEffect(() => {
    const timer = setTimeout(() => void project.lists.load(path), loadAfter);
    return () => clearTimeout(timer);
  }, [stored, project.live]);
  return (
    <td id={id} class={id && "active"} data-column={index} data-field={field} title={project.lists.fault.value || undefined} aria-busy>
      <div>
        <span class="placeholder">{t("{0, plural, one {# value} other {# values}}", count)}</span>
      </div>
    </td>
  );
}
