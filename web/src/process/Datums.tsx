import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count, plain } from "../format";
import { Badge } from "../parts/Badge";
import { useSubmit } from "../parts/form";
import { Failure, Notice, Section } from "../parts/Page";
import { call } from "../state/api";
import { own } from "../state/model";
import { useProject } from "../state/project";
import type { Plan } from "../state/types";
import { short, spreadOf } from "./plan";

type Candidate = Plan & { cost: number; stock: number };

interface Choice {
  revision: number;
  least: string;
  datums: Record<string, string>;
  present: Candidate;
  best: Candidate;
  combinations: number;
  tried: number;
  exact: boolean;
}

function Comparison({ choice }: { choice: Choice }): VNode {
  const need = (plan: Plan, id: string): string => {
    const d = own(plan.dimensions, id);
    return d ? `${d.verdict === "pass" ? "✓" : "✕"} ${short(spreadOf(d))} of ${short(d.tolerance)}` : "";
  };
  const changed = Object.keys(choice.best.dimensions ?? {}).filter((id) => need(choice.best, id) !== need(choice.present, id));
  const rows: [string, (plan: Candidate) => VNode | string][] = [
    ["Verdict", (plan) => <Badge verdict={plan.verdict} />],
    ...Object.keys(choice.datums).map((cut): (typeof rows)[number] => [
      `Datum of ${cut}`,
      (plan) => plan.states?.[own(plan.cuts, cut)?.states[0] ?? 0]?.surface ?? "",
    ]),
    ...changed.map((id): (typeof rows)[number] => [`${id} needs`, (plan) => need(plan, id)]),
    ["Cost", (plan) => plain(plan.cost, 4)],
    ["Mean stock, in all", (plan) => short(plan.stock)],
  ];
  return (
    <table class="list">
      <thead>
        <tr>
          <td />
          <th>Present</th>
          <th>Proposed</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([title, view]) => (
          <tr key={title}>
            <th>{title}</th>
            <td>{view(choice.present)}</td>
            <td>{view(choice.best)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Datums({ id }: { id: string }): VNode {
  const project = useProject();
  const [choice, setChoice] = useState<Choice>();
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    setChoice(undefined);
    setChoice(await call("GET", project.api(`datums/${encodeURIComponent(id)}`, { least: value("least") })));
  });
  const edits = Object.entries(choice?.datums ?? {}).map(([cut, datum]) => ({
    path: `processes/${id}/cuts/${cut}`,
    field: "datum",
    value: datum,
  }));
  const current = choice?.revision === project.revision;
  function apply(): void {
    project.editor.write(edits, choice?.revision, `Datums for the least ${choice?.least}`);
    setChoice(undefined);
  }
  return (
    <Section
      title="Choice of datums"
      lead="Among the allowed datums of each cut, under Details."
      tools={
        <form class="inline" onSubmit={onSubmit}>
          <select name="least" aria-label="Aim">
            <option value="cost">Least cost</option>
            <option value="stock">Least stock</option>
          </select>
          <button type="submit" disabled={busy}>
            {busy ? "Searching…" : "Find the best plan"}
          </button>
        </form>
      }
    >
      <Failure error={error} />
      {choice && !current && <Notice kind="warning">The model has changed since this search. Search again.</Notice>}
      {choice && (
        <p>
          {choice.exact
            ? `All ${count(choice.tried, "combination")} were tried. `
            : `Only ${count(choice.tried, "plan")} of ${choice.combinations.toPrecision(2)} were tried, so a better one may exist. `}
          {choice.best.verdict !== "pass" && "None holds the drawing. "}
          {edits.length === 0 && "None is better than the present plan."}
        </p>
      )}
      {choice && edits.length > 0 && (
        <>
          <Comparison choice={choice} />
          <div class="buttons">
            <button type="button" class="primary" disabled={!current || project.readOnly} onClick={apply}>
              Apply the proposed plan
            </button>
          </div>
        </>
      )}
    </Section>
  );
}
