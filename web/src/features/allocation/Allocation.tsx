import type { VNode } from "preact";
import { call } from "../../api/client";
import { useDocument, useRefresh } from "../../api/load";
import type { GatewayJob, SolverAllocateOptions, SolverAllocation } from "../../api/types";
import { inView, plain, rateAfter, text, viewsOf, withUnit } from "../../figures/format";
import { rich, t } from "../../language/language";
import { errorOf, messageOf, translateServerMessage, warningsOf } from "../../language/server";
import { fieldOf, own } from "../../state/model";
import { pathOfSize } from "../../state/names";
import { useProject } from "../../state/project";
import { go, parameter } from "../../state/router";
import { editsOfPatch } from "../../state/write";
import { Badge } from "../../ui/Badge";
import { Breaks } from "../../ui/Breaks";
import { Entry } from "../../ui/Entry";
import { Figure } from "../../ui/Figure";
import { useAction } from "../../ui/form";
import { Failure, Notice, Page, Section } from "../../ui/Page";
import { toleranceText } from "../process/plan";
import { Options } from "./Options";

/** Pairs each kind of tolerance with what stands before the ids of that kind. */
const kinds = [
  ["dimensions", ""],
  ["zones", t("zone of ")],
  ["operations", t("cut ")],
  ["wear", t("rate of ")],
] as const;

function Tables({ proposal }: { proposal: SolverAllocation }): VNode {
  const { model, results } = useProject();
  const sections = { dimensions: "dimensions", zones: "frames", wear: "service/links" };
  const pathOf = (kind: (typeof kinds)[number][0], id: string): string =>
    kind === "operations" ? pathOfSize(model, id) : `${sections[kind]}/${id}`;
  const rows = kinds.flatMap(([kind, prefix]) =>
    Object.entries(proposal[kind] ?? {}).map(([id, one]) => ({
      key: `${kind} ${id}`,
      name: one.quality ? (
        rich("greatest {0} of {1}", one.quality, <Entry path={pathOf(kind, id)} id={id} />)
      ) : (
        <>
          {prefix}
          <Entry path={pathOf(kind, id)} id={id} />
        </>
      ),
      size: kind === "dimensions" ? text(fieldOf(proposal.patch, `dimensions.${id}.size`)) : "",
      ...one,
    })),
  );
  return (
    <>
      <Section title={t("Tolerances")} lead={rows.length > 200 ? t("The 200 dearest.") : t("Full widths.")}>
        <table class="list">
          <thead>
            <tr>
              <th>{t("Of")}</th>
              <th class="right">{t("Before")}</th>
              <th class="right">{t("After")}</th>
              <th>{t("Size")}</th>
              <th class="right">{t("Cost")}</th>
            </tr>
          </thead>
          <tbody>
            {rows
              .filter(({ fixed }) => !fixed)
              .sort((a, b) => b.cost - a.cost)
              .slice(0, 200)
              .map(({ key, name, size, before, tolerance, unit, cost, unlimited }) => (
                <tr key={key}>
                  <td class="wrap">{name}</td>
                  <td class="right quiet">{toleranceText(before)}</td>
                  <td class="right strong">{withUnit(toleranceText(tolerance), unit)}</td>
                  <td class="wrap">
                    {size} {unlimited && <span class="bad">{t("limited only by its range")}</span>}
                  </td>
                  <td class="right">{plain(cost, 3)}</td>
                </tr>
              ))}
          </tbody>
        </table>
      </Section>
      <Section title={proposal.processes ? t("Requirements and plans") : t("Requirements")}>
        <table class="list">
          <thead>
            <tr>
              <th>{t("Requirement")}</th>
              <th>{t("Verdict")}</th>
              <th class="right">{t("Rejects")}</th>
            </tr>
          </thead>
          <tbody>
            {Object.entries(proposal.requirements ?? {})
              .slice(0, 200)
              .flatMap(([id, { before, after }]) =>
                viewsOf(after).map(({ key, title, result }) => (
                  <tr key={id + key}>
                    <td class="wrap">
                      <Entry path={`requirements/${id}`} /> <span class="quiet">{key && title}</span>
                    </td>
                    <td>
                      <Badge verdict={inView(before, key)?.verdict ?? before.verdict} /> → <Badge verdict={result.verdict} />
                    </td>
                    <td class="right">
                      {rateAfter(inView(before, key)?.prediction, result.prediction, results.of("requirements").get(id))}
                    </td>
                  </tr>
                )),
              )}
            {Object.entries(proposal.processes ?? {}).map(([id, { before, after, failing }]) => (
              <tr key={`processes/${id}`}>
                <td class="wrap">
                  <Entry path={`processes/${id}`} /> <span class="quiet">{t("process plan")}</span>
                </td>
                <td>
                  <Badge verdict={before} /> → <Badge verdict={after} />
                </td>
                <td class="right wrap bad">{failing && t("does not hold {0}", failing.join(", "))}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <ul class="reasons">
          {Object.entries(proposal.savings ?? {})
            .sort(([, a], [, b]) => b - a)
            .slice(0, 12)
            .map(([name, saving]) => (
              <li key={name}>
                {rich(
                  "{0} binds. Limits wider by 0.01 would save about {1}.",
                  <b>{translateServerMessage(name, own(proposal.savings_coded, name))}</b>,
                  plain(saving / 100, 2),
                )}
              </li>
            ))}
        </ul>
      </Section>
    </>
  );
}

/** Returns the titles of the boxes under "Also hold" that would keep what a proposal breaks. */
function missingHolds({ requirements = {}, processes = {} }: SolverAllocation): string[] {
  const breaksView = (view: "made" | "worn"): boolean =>
    Object.values(requirements).some(({ before, after }) => before[view]?.verdict === "pass" && after[view]?.verdict !== "pass");
  const breaksPlan = Object.values(processes).some(({ before, after }) => before === "pass" && after !== "pass");
  const titles: string[] = [];
  // A condition is held on the drawn sizes, so it breaks only on those as made.
  const breaksCondition = Object.values(requirements).some(({ after }) =>
    Object.values(after.conditions ?? {}).some(({ verdict }) => verdict === "fail"),
  );
  if (breaksPlan || breaksView("made") || breaksCondition) titles.push(t("As made"));
  if (breaksView("worn")) titles.push(t("Worn"));
  return titles;
}

function Outcome({ job, proposal, checked }: { job: GatewayJob; proposal: SolverAllocation; checked: boolean }): VNode {
  const project = useProject();
  const cost = (value: number | undefined): string => (value === undefined ? t("none") : plain(value, 4));
  const edits = editsOfPatch(proposal.patch ?? {});
  function apply(): void {
    project.editor.write(edits, job.revision, t("Least-cost allocation"));
    go(project.url());
  }
  if (proposal.conflicts) {
    return (
      <>
        {proposal.conflicts.slice(0, 20).map((conflict) => (
          <Notice key={conflict.message} kind="fail">
            {messageOf(conflict)}.
          </Notice>
        ))}
        <p class="quiet">{t("Only what is ticked under Vary was varied, and no nominal was moved.")}</p>
      </>
    );
  }
  return (
    <>
      {job.stale && <Notice kind="warning">{t("The model has changed since this was found, so it is stale. Allocate again.")}</Notice>}
      <dl class="strip">
        <Figure title={t("Cost")} note={proposal.optimal ? t("the optimum") : t("the best found")}>
          {cost(proposal.cost)}
        </Figure>
        <Figure title={t("Before")}>{cost(proposal.cost_before)}</Figure>
        <Figure title={t("By equal tolerances")}>{cost(proposal.equal_tolerance_cost)}</Figure>
        <Figure title={t("By equal grades")}>{cost(proposal.equal_grade_cost)}</Figure>
      </dl>
      {warningsOf(proposal).map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      {proposal.breaks && (
        <Notice kind="fail">
          <Breaks breaks={proposal.breaks} breaks_coded={proposal.breaks_coded} />{" "}
          {t("To prevent that, tick “{0}” under “Also hold” and allocate again.", missingHolds(proposal).join(t("” and “")))}
        </Notice>
      )}
      <div class="buttons">
        <button type="button" class="primary" disabled={project.readOnly || job.stale || !checked || edits.length === 0} onClick={apply}>
          {t("Apply as one change")}
        </button>
      </div>
      <Tables proposal={proposal} />
    </>
  );
}

export function Allocation(): VNode {
  const project = useProject();
  const base = `${project.route}/allocations`;
  const id = parameter("job");
  const loaded = useDocument<GatewayJob>(id ? `${base}/${encodeURIComponent(id)}?revision=${project.revision}` : null);
  const job = loaded.data?.id === id ? loaded.data : undefined;
  const working = job?.state === "queued" || job?.state === "running";
  useRefresh(loaded, working ? 200 : undefined);
  const cancelling = useAction();
  async function allocate(options: SolverAllocateOptions): Promise<void> {
    go(`${project.url("allocation")}?job=${(await call<GatewayJob>("POST", project.api("allocations"), options)).id}`);
  }
  return (
    <Page
      title={t("Allocation")}
      lead={rich(
        "The tolerances of least cost that hold every requirement. Middles stay, so centre a requirement first. {0}.",
        <a href={project.url("dimensions", "cost")}>{t("Set costs, ranges and bought parts")}</a>,
      )}
    >
      <Options job={job} working={working} allocate={allocate} />
      <Failure error={loaded.error || cancelling.error || errorOf(job)} />
      {job && working && (
        <div class="buttons">
          <output>{job.state === "queued" ? t("Waiting for a solver…") : t("Searching, round {0}…", job.round + 1)}</output>
          <progress aria-label={t("Allocating")} />
          <button type="button" onClick={() => cancelling.run(() => call("DELETE", `${base}/${job.id}`))}>
            {t("Cancel")}
          </button>
        </div>
      )}
      {job?.state === "cancelled" && <p class="quiet">{t("It was cancelled.")}</p>}
      {job?.result && <Outcome job={job} proposal={job.result} checked={!loaded.busy} />}
    </Page>
  );
}
