import { type Reloadable, useDocument } from "../../api/load";
import type { StackSection } from "../../api/types";
import { useProject } from "../../state/project";

/** Reports whether a direction has lengths, and so a section. */
export function hasSection(direction: string): boolean {
  return ["x", "y", "z"].includes(direction);
}

/** Loads the section of a direction with the chain of a requirement, anew for each revision. */
export function useSection(direction: string, chain: string): Reloadable<StackSection> {
  const project = useProject();
  return useDocument<StackSection>(project.api(`stack/${direction}`, project.frozen ? { chain } : { chain, revision: project.revision }));
}
