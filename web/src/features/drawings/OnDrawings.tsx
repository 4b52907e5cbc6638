import type { VNode } from "preact";
import type { Result } from "../../api/types";
import { useProject } from "../../state/project";
import { onDemand } from "../../ui/onDemand";

export const LitDrawings = onDemand(async () => (await import("./LitDrawings")).LitDrawings);

/** Shows the chain of a requirement on the drawings that carry its links. */
export function OnDrawings({ id, result }: { id: string; result: Result }): VNode | null {
  return useProject().model.ids("drawings").length > 0 ? <LitDrawings id={id} result={result} /> : null;
}
