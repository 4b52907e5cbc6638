import { split } from "../../state/model";
import { nameOf } from "../../state/names";
import type { Project } from "../../state/project";
import { Entry } from "../Entry";
import type { Column } from "./column";
import { entryWidth } from "./fit";

/** Makes a column show the entry of each row in full, by its name and its id. */
export function entryView(project: Project): Partial<Column> {
  return {
    view: (path) => (
      <b>
        <Entry path={path} />
      </b>
    ),
    needs: (path) => entryWidth(nameOf(project.model, path), split(path)[1]),
  };
}
