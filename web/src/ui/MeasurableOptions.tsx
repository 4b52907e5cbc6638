import type { VNode } from "preact";
import { nameOf, pathOfSize } from "../state/names";
import { useProject } from "../state/project";
import { Suggestions } from "./Suggestions";

/** Suggests what can be measured to each input with list="measurable". */
export function MeasurableOptions(): VNode {
  const { model } = useProject();
  return <Suggestions id="measurable" values={model.measurable()} nameOf={(id) => nameOf(model, pathOfSize(model, id))} />;
}
