import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import type { GatewayDatumChoice, SolverCandidate } from "../../api/types";
import { local, plain } from "../../figures/format";
import { short } from "../../figures/rounding";
import { rich, t } from "../../language/language";
import { own } from "../../state/model";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { useSubmit } from "../../ui/form";
import { Failure, Notice, Section } from "../../ui/Page";
import { needOf } from "./plan";

function Comparison({ choice }: { choice: GatewayDatumChoice }): VNode {
  const need = (plan: SolverCandidate, id: string): string => {
    const d = own(plan.dimensions, id);
    return d ? t("{0} {1} of {2}", d.verdict === "pass" ? "✓" : "✕", ...needOf(d)) : "";
  };
  const changed = Object.keys(choice.best.dimensions ?? {}).filter((id) => need(choice.best, id) !== need(choice.present, id));
  const rows: [string, (plan: SolverCandidate) => VNode | string][] = [
    [t("Verdict"), (plan) => <Badge verdict={plan.verdict} />],
    ...Object.keys(choice.datums).map((cut): (typeof rows)[number] => [
      t("Datum of {0}", cut),
      (plan) => plan.states?.[own(plan.cuts, cut)?.states[0] ?? 0]?.surface ?? "",
    ]),
    ...changed.map((id): (typeof rows)[number] => [t("{0} needs", id), (plan) => need(plan, id)]),
    [t("Cost, relative"), (plan) => plain(plan.cost, 4)],
    [t("Mean stock, in all"), (plan) => local(short(plan.stock))],
  ];
  if (choice.present.passes) rows.push([t("Passes, in all"), (plan) => String(plan.passes)]);
  return (
    <table class="list">
      <thead>
        <tr>
          <td />
          <th>{t("Present")}</th>
          <th>{t("Proposed")}</th>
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

const reasons = {
  cost: t("Datums for the least cost"),
  stock: t("Datums for the least stock"),
  passes: t("Datums for the fewest passes"),
};

export function Datums({ id }: { id: string }): VNode {
  const project = useProject();
  const [choice, setChoice] = useState<GatewayDatumChoice>();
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
    project.editor.write(edits, choice?.revision, own(reasons, choice?.least ?? ""));
    setChoice(undefined);
  }
  return (
    <Section
      title={t("Choice of datums")}
      lead={t("Among the allowed datums of each cut, under Details.")}
      tools={
        <form class="inline" onSubmit={onSubmit}>
          <select name="least" aria-label={t("Aim")}>
            <option value="cost">{t("Least cost")}</option>
            <option value="stock">{t("Least stock|aim")}</option>
            <option value="passes">{t("Fewest passes")}</option>
          </select>
          <button type="submit" disabled={busy}>
            {busy ? t("Searching…") : t("Find the best plan")}
          </button>
        </form>
      }
    >
      <Failure error={error} />
      {choice && !current && <Notice kind="warning">{t("The model has changed since this search. Search again.")}</Notice>}
      {choice?.combinations === 1 && (
        <p>
          {rich(
            "There is nothing to choose from yet. {0}.",
            <a href={`${project.url("process", id)}?columns=Details`}>{t("List the datums that each cut could use")}</a>,
          )}
        </p>
      )}
      {choice && choice.combinations !== 1 && (
        <p>
          {choice.exact
            ? t("All {0, plural, one {# combination} other {# combinations}} were tried. ", choice.tried)
            : t(
                "Only {0, plural, one {# plan} other {# plans}} of {1} were tried, so a better one may exist. ",
                choice.tried,
                plain(choice.combinations, 2),
              )}
          {choice.best.verdict !== "pass" && t("None holds the drawing. ")}
          {edits.length === 0 && t("None is better than the present plan.")}
        </p>
      )}
      {choice && edits.length > 0 && (
        <>
          <Comparison choice={choice} />
          <div class="buttons">
            <button type="button" class="primary" disabled={!current || project.readOnly} hidden={project.isShared} onClick={apply}>
              {t("Apply the proposed plan")}
            </button>
          </div>
        </>
      )}
    </Section>
  );
}
