import { useContext, useEffect } from "preact/hooks";
import { split } from "../../state/model";
import { ProjectContext } from "../../state/project";
import { address, parameter } from "../../state/router";
import { entryName } from "../../ui/record";
import { rowIds } from "./commands";
import { revealRow, revealThread } from "./reveal";

/** Shows the row or the thread that the address names, once its project has loaded. */
export function useArrival(): void {
  const project = useContext(ProjectContext);
  const row = parameter("row");
  const number = Number(parameter("thread"));
  const threads = number ? project?.main.team?.threads : undefined;
  useEffect(() => {
    if (!project?.loaded) return;
    if (row) {
      const [section, id] = split(row);
      revealRow(row, rowIds(project, section).indexOf(id));
    }
    const thread = threads?.find((each) => each.number === number);
    if (threads && thread)
      revealThread(entryName(thread.entry, project.model), threads.filter(({ entry }) => entry === thread.entry).indexOf(thread));
  }, [address.value, project?.loaded, Boolean(threads)]);
}
