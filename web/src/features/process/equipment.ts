// These columns hold what only the operation sheet reads.

import type { Fields } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import type { Project } from "../../state/project";
import type { Column } from "../../ui/grid/column";

/** Returns the steps of some plans. */
function stepsOf(project: Project, plans: string[]): Fields[] {
  return plans.flatMap((plan) => project.editor.paths(`processes/${plan}/cuts`).map((path) => project.editor.entry(path) ?? {}));
}

function distinct(steps: Fields[], field: string): string[] {
  return [...new Set(steps.map((step) => text(step[field])).filter(Boolean))];
}

/** Returns the columns of the equipment. An empty cell of an op's own key shows what its other steps say, in any plan of the part. */
export function equipmentColumns(project: Project, plan: string): Column[] {
  const plans = project.model.ids("processes");
  const partOf = (id: string): string => text(project.model.get(`processes/${id}`)?.part);
  const ofPart = plans.filter((id) => partOf(id) === partOf(plan));
  const byOp = new Map<string, Fields[]>();
  for (const step of stepsOf(project, ofPart)) byOp.set(text(step.op), [...(byOp.get(text(step.op)) ?? []), step]);
  const column = (title: string, field: string, help: string): Column => ({
    title,
    field,
    help,
    width: 96,
    grow: 2,
    options: () => distinct(stepsOf(project, plans), field),
  });
  const ofOp = (title: string, field: string, help: string): Column => ({
    ...column(title, field, help),
    placeholder: (step) => distinct(byOp.get(text(step.op)) ?? [], field).join("; "),
  });
  return [
    ofOp(t("Op name"), "op_name", t("What the shop calls the whole op, as Turning")),
    ofOp(t("Machine"), "machine", t("The machine, the furnace or the bath of the whole op")),
    ofOp(t("Fixture"), "fixture", t("What holds the part in the whole op")),
    column(t("Tool"), "tool", t("The tool of this step")),
    column(t("Gauge"), "gauge", t("What checks the size of this step")),
  ];
}
