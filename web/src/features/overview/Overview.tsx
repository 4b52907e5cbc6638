import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Result, Verdict, Yield } from "../../api/types";
import {
  bareRate,
  exact,
  goodShare,
  hours,
  margin,
  moment,
  provenance,
  rangeOf,
  span,
  text,
  type View,
  viewsOf,
  withUnit,
} from "../../figures/format";
import { isRough } from "../../figures/rounding";
import { isUnsure, wornYield } from "../../figures/worn";
import { rich, t, words } from "../../language/language";
import { causeOf, errorOf, warningsOf } from "../../language/server";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { CapabilityWarning } from "../../ui/CapabilityWarning";
import { RangeBar } from "../../ui/charts/RangeBar";
import { Entry } from "../../ui/Entry";
import { Figure, Rejects } from "../../ui/Figure";
import { Notice, Page } from "../../ui/Page";
import { Matrix } from "../conditions/Matrix";
import { faultsOf } from "../process/plan";
import { exampleText } from "../projects/examples";
import { CopiedFrom, CopyButton } from "./Copy";
import { type Findings, findingsOf, ruleAndOthers, shownVerdict, subjectOf, urgency, worstView } from "./cause";

function worstOf(result: Result | undefined): Verdict {
  return result ? worstView(result).result.verdict : "none";
}

/** Shows the margin and the rejects. A requirement with no limits has neither, and shows its worst case instead. */
function Outcome({ result }: { result: Result | undefined }): VNode {
  if (result?.verdict === "none" && result.worst_case) {
    return (
      <td colSpan={2} class="right">
        {rangeOf(result, result.worst_case)}
        <small>{t("worst case")}</small>
      </td>
    );
  }
  return (
    <>
      <td class={(result?.margin ?? 0) < 0 ? "right bad" : "right"}>{result && margin(result)}</td>
      <td class="right">
        <Rejects prediction={result?.prediction} criterion={result} refining={result?.refining} />
      </td>
    </>
  );
}

function Figures({ view, result, among }: { view: View["key"]; result: Result | undefined; among: Result[] }): VNode {
  return (
    <>
      <td>
        <Badge verdict={result?.verdict} unsure={isUnsure(view, result)} />
        {result?.warnings && (
          <span class="flag" role="img" aria-label={t("Has a note")} title={warningsOf(result).join("\n")}>
            i
          </span>
        )}
      </td>
      {result?.error ? (
        <td colSpan={3} class="bad wrap">
          {errorOf(result)}
        </td>
      ) : (
        <>
          <td>{result && <RangeBar result={result} among={among} />}</td>
          <Outcome result={result} />
        </>
      )}
    </>
  );
}

function courseOf(view: Result): string {
  const fails = view.band && view.life_hours !== undefined ? t("first fails at {0}", hours(view.life_hours)) : "";
  return [moment(view), fails]
    .filter(Boolean)
    .map((part) => `· ${part}`)
    .join(" ");
}

function Row({ id }: { id: string }): VNode {
  const project = useProject();
  const result = project.results.of("requirements").get(id);
  const name = text(project.model.get(`requirements/${id}`)?.name);
  const among = result ? viewsOf(result, []).flatMap((view) => (view.result.error ? [] : [view.result])) : [];
  return (
    <>
      <tr data-requirement={id}>
        <td class="wrap">
          <a href={project.entryUrl(`requirements/${id}`)}>
            <Entry path={`requirements/${id}`} />
          </a>
        </td>
        <td>
          {result?.limits && withUnit(span(result.limits, exact), result.unit)}
          <small>{result?.limits && words(result.method ?? "")}</small>
        </td>
        <Figures view="" result={result} among={among} />
      </tr>
      {result &&
        viewsOf(result, [])
          .slice(1)
          .map(({ key, title, result: view }) => (
            <tr key={key}>
              <td colSpan={2} class="beneath wrap">
                <a href={project.entryUrl(`requirements/${id}`, key)}>
                  <span class="unseen">{name || id}</span> {title}
                </a>{" "}
                <span class="quiet">{courseOf(view)}</span>
              </td>
              <Figures view={key} result={view} among={among} />
            </tr>
          ))}
    </>
  );
}

function PlanRows(): VNode {
  const project = useProject();
  return (
    <table class="list figures">
      <thead>
        <tr>
          <th>{t("Process plan")}</th>
          <th>{t("Part")}</th>
          <th>{t("Verdict")}</th>
          <th>{t("Why")}</th>
        </tr>
      </thead>
      <tbody>
        {project.model.ids("processes").map((id) => {
          const plan = project.results.of("processes").get(id);
          const fields = project.model.get(`processes/${id}`);
          const causes = Object.entries(plan?.dimensions ?? {})
            .flatMap(([name, dimension]) =>
              dimension.cause ? [`${nameOrId(project.model, `dimensions/${name}`)}: ${causeOf(dimension)}.`] : [],
            )
            .concat(faultsOf(plan));
          return (
            <tr key={id}>
              <td>
                <a href={project.entryUrl(`processes/${id}`)}>
                  <Entry path={`processes/${id}`} />
                </a>
              </td>
              <td>{text(project.model.get(`parts/${text(fields?.part)}`)?.name ?? fields?.part)}</td>
              <td>
                <Badge verdict={plan?.verdict} />
              </td>
              <td class={plan?.verdict === "pass" ? "quiet" : "wrap bad"}>
                {plan?.verdict === "pass" ? t("It holds the drawing.") : errorOf(plan) || causes.join(" ")}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

/** A yield that leaves something out, and finds no reject in the rest, says nothing. */
function unknown(total: Yield): boolean {
  return Boolean(total.incomplete) && total.reject_ppm === 0;
}

/** Says what keeps the project from passing. A fail in the worst case gets a second sentence, as its reject rate may be tiny. */
function Why({ findings }: { findings: Findings }): VNode | null {
  const { cause } = findings;
  if (!cause) return null;
  return (
    <p class="cause figures" data-testid="cause">
      <b>{subjectOf(cause)}:</b> {ruleAndOthers(cause, findings)}.{" "}
      {cause.rule === "worst_case" && (
        <span class="quiet">{t("By this method every combination of sizes must fit, however few rejects are predicted.")}</span>
      )}
    </p>
  );
}

function Totals({ results, findings }: { results: (Result | undefined)[]; findings: Findings }): VNode {
  const { standing } = useProject();
  const total = findings.unlimited ? undefined : standing?.yield;
  const tally = (verdict: Verdict): number => results.filter((result) => worstOf(result) === verdict).length;
  const notes = [
    tally("error") && t("{0} unsolved", tally("error")),
    tally("fail") && t("{0} failing", tally("fail")),
    tally("pass") && t("{0} passing", tally("pass")),
    findings.unlimited && t("Give a requirement limits, and it gets a verdict and a reject rate."),
  ];
  const scope = total?.in_conditions ? t("in all conditions") : t("all requirements at once");
  const rejects = total?.in_conditions ? t("Rejects, all conditions") : t("Rejects");
  const atMost = total?.incomplete ? t("at most ") : "";
  return (
    <dl class="strip figures">
      <Figure title={t("Verdict")} note={notes.filter(Boolean).join(", ")}>
        <Badge verdict={shownVerdict(standing?.verdict, findings)} unsure={results.some((result) => result?.worn?.refining)} />
      </Figure>
      {total && !unknown(total) && (
        <>
          <Figure title={t("Product yield")} note={total.refining ? t("refining…") : scope}>
            <span class={total.refining ? "refining" : undefined} data-testid="yield">
              {atMost + goodShare(total)}
            </span>
          </Figure>
          <Figure title={total.incomplete ? t("{0}, at least", rejects) : rejects} note={provenance(total)}>
            <Rejects prediction={total} refining={total.refining} />
          </Figure>
          {results.length > 1 && (
            <Figure title={t("If independent")} note={t("ignoring shared sizes")}>
              <span class={total.refining ? "refining" : undefined}>
                <Rejects prediction={bareRate(total.independent_reject_ppm, !isRough(total))} />
              </span>
            </Figure>
          )}
          {(
            [
              [t("As made"), total.made],
              [total.worn?.peak ? t("Worn, at the worst") : t("Worn"), wornYield(total)],
            ] as const
          ).map(
            ([title, view]) =>
              view &&
              !unknown(view) && (
                <Figure
                  key={title}
                  title={view.incomplete ? t("{0}, at least", title) : title}
                  note={t("yield {0}{1}", view.incomplete ? t("at most ") : "", goodShare(view))}
                >
                  <Rejects prediction={view} refining={view.refining} />
                </Figure>
              ),
          )}
        </>
      )}
    </dl>
  );
}

export function Overview(): VNode {
  const project = useProject();
  const [most, setMost] = useState(100);
  const rank = (id: string): number => urgency[worstOf(project.results.of("requirements").get(id))];
  const ranks = new Map(project.model.ids("requirements").map((id) => [id, rank(id)]));
  const ids = [...ranks].sort(([, a], [, b]) => a - b).map(([id]) => id);
  const incomplete = project.standing?.yield?.incomplete;
  const note = exampleText(text(project.model.get("project")?.note));
  if (ids.length + project.results.of("processes").size === 0) {
    return (
      <Page title={t("Overview")} lead={note} tools={<CopyButton />}>
        <CopiedFrom />
        <ol class="empty steps" hidden={project.isShared}>
          <li>
            {rich(
              "{0}, {1}, or {2}.",
              <a href={project.url("dimensions")}>{t("Enter the dimensions")}</a>,
              <a href={project.url("import")}>{t("import a stack-up sheet")}</a>,
              <a href={project.url("cad")}>{t("click two faces in a STEP file")}</a>,
            )}
          </li>
          <li>
            {rich(
              "{0} as a formula, or {1}.",
              <a href={project.url("requirements")}>{t("Write a requirement")}</a>,
              <a href={project.url("assembly")}>{t("pick two surfaces")}</a>,
            )}
          </li>
          <li>{t("Its verdict, margin and reject rate appear here, and follow every edit.")}</li>
        </ol>
      </Page>
    );
  }
  const findings = findingsOf(project);
  return (
    <Page title={t("Overview")} lead={note} tools={<CopyButton />}>
      <CopiedFrom />
      <Totals results={ids.map((id) => project.results.of("requirements").get(id))} findings={findings} />
      <Why findings={findings} />
      {incomplete && (
        <Notice kind="warning">
          {t(
            "The yield leaves out what could not be solved: {0}.",
            incomplete
              .slice(0, 10)
              .map((id) => nameOrId(project.model, `requirements/${id}`, id))
              .join(", "),
          )}
        </Notice>
      )}
      <CapabilityWarning />
      {[...project.results.of("frames")]
        .filter(([, frame]) => frame.error ?? frame.cause)
        .slice(0, 3)
        .map(([id, frame]) => (
          <Notice key={id} kind={frame.error ? "error" : "fail"}>
            {rich("Frame {0}: {1}", <a href={project.entryUrl(`frames/${id}`)}>{id}</a>, errorOf(frame) || causeOf(frame))}
          </Notice>
        ))}
      <Matrix />
      <table class="list figures">
        <thead>
          <tr>
            <th>{t("Requirement")}</th>
            <th>{t("Limits")}</th>
            <th>{t("Verdict")}</th>
            <th title={t("The line is the worst case, and the bar the RSS range")}>{t("Range")}</th>
            <th class="right">{t("Margin")}</th>
            <th class="right">{t("Rejects")}</th>
          </tr>
        </thead>
        <tbody>
          {ids.slice(0, most).map((id) => (
            <Row key={id} id={id} />
          ))}
        </tbody>
      </table>
      {project.results.of("processes").size > 0 && <PlanRows />}
      {ids.length > most && (
        <button type="button" onClick={() => setMost(most * 3)}>
          {t("Show more of the {0, plural, one {# requirement} other {# requirements}}", ids.length)}
        </button>
      )}
    </Page>
  );
}
