import type { VNode } from "preact";
import { useProject } from "../../state/project";
import { colourOf } from "../Avatar";
import { Named } from "../Entry";
import type { Column } from "./column";
import { newRow } from "./newRow";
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
  const placeholder = path === newRow ? prompt : editable && column.placeholder?.(sheet.fields(path), path);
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
      {visitor && <span class="visitor">{visitor.name}</span>}
    </td>
  );
}
