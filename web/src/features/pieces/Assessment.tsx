import type { ComponentChildren, VNode } from "preact";
import type { PiecesAssessment, Result, SolverLifeLost } from "../../api/types";
import { exact, grouped, hours, margin, span, viewsOf, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { errorOf, warningsOf } from "../../language/server";
import { nameOf, nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { Entry } from "../../ui/Entry";
import { Figure, Rejects } from "../../ui/Figure";
import { Notice, Section } from "../../ui/Page";
import { excessText, isOut } from "./Standing";

function lifeText({ hours: own, hours_on_limit: onLimit, lost }: SolverLifeLost): string {
  if (own === undefined) return onLimit === undefined ? t("None: it holds for the whole life") : t("None: it lasts longer");
  if (onLimit === undefined) return t("It first fails at {0}; on the limit it would last the whole life", hours(own));
  if (own === 0 && onLimit === 0) return t("It may fail from the start, also on the limit");
  if (!lost || lost < 0) return t("None: it first fails at {0}, and on the limit at {1}", hours(own), hours(onLimit));
  return t("{0}: it first fails at {1}, and on the limit at {2}", hours(lost), hours(own), hours(onLimit));
}

function Rows({ id, result, life }: { id: string; result: Result; life?: SolverLifeLost }): VNode {
  const project = useProject();
  return (
    <>
      {viewsOf(result).map(({ key, title, condition, result: view }) => (
        <tr key={key}>
          <td class="piece-name">
            {key ? (
              <span class="quiet piece-view">{(condition && nameOf(project.model, `conditions/${condition}`)) || title}</span>
            ) : (
              <a href={project.entryUrl(`requirements/${id}`)}>
                <Entry path={`requirements/${id}`} />
              </a>
            )}
            {view.error && <small class="bad">{errorOf(view)}</small>}
          </td>
          <td>
            <Badge verdict={view.verdict} />
          </td>
          <td class="right">{view.limits && span(view.limits, exact)}</td>
          <td class="right">{margin(view)}</td>
          <td class="right">
            <Rejects prediction={view.prediction} criterion={view} />
          </td>
          <td class="wrap">{key === "worn" && life && lifeText(life)}</td>
        </tr>
      ))}
    </>
  );
}

function rescueText({ verdict, rescuers, untried }: PiecesAssessment): string {
  const rest = untried ? ` ${t("{0} more were not tried.", grouped(untried))}` : "";
  if (verdict === "pass") return t("It needs no rescue: every requirement holds with parts as made.");
  if (rescuers === 0) return t("No single free piece of another part makes every requirement hold.") + rest;
  return t("With any one of these, and the rest as made, every requirement holds.") + rest;
}

/** Shows what follows if a piece is used. Its children show the pieces that rescue it. */
export function Assessment({ assessment, children }: { assessment: PiecesAssessment; children: ComponentChildren }): VNode {
  const { model } = useProject();
  const out = isOut(assessment);
  const sizes = Object.entries(assessment.sizes ?? {}).filter(([of, size]) => size.excess || of === assessment.unrecorded);
  const requirements = Object.entries(assessment.requirements ?? {});
  return (
    <>
      <dl class="strip piece-strip">
        {sizes.map(([of, size]) => (
          <Figure
            key={of}
            title={nameOrId(model, `dimensions/${of}`)}
            note={[size.limits && t("limits {0}|piece", span(size.limits, exact)), of === assessment.unrecorded && t("not recorded yet")]
              .filter(Boolean)
              .join("; ")}
          >
            {withUnit(exact(size.value), size.unit)} <span class="bad">{excessText(size)}</span>
          </Figure>
        ))}
        <Figure title={t("A unit with it")} note={t("all else as made")}>
          <Badge verdict={assessment.verdict} />
        </Figure>
        {assessment.verdict !== "pass" && (
          <Figure title={t("Pieces that rescue it")} note={t("among the free ones")}>
            {assessment.untried ? t("{0} or more|pieces", grouped(assessment.rescuers)) : grouped(assessment.rescuers)}
          </Figure>
        )}
      </dl>
      {!out && <Notice kind="warning">{t("It is within the limits of its drawing, and needs no concession to be used.")}</Notice>}
      {warningsOf(assessment).map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      <Section title={t("Requirements that it touches")} lead={t("The risk is the share of such units that would be outside the limits.")}>
        {requirements.length === 0 ? (
          <p class="quiet">{t("No requirement of the model rests on this size, so the model cannot judge the risk.")}</p>
        ) : (
          <table class="list">
            <thead>
              <tr>
                <th>{t("Requirement")}</th>
                <th>{t("Verdict")}</th>
                <th class="right">{t("Limits")}</th>
                <th class="right">{t("Margin")}</th>
                <th class="right">{t("Risk|piece")}</th>
                <th>{assessment.life && t("Life lost")}</th>
              </tr>
            </thead>
            <tbody>
              {requirements.map(([id, result]) => (
                <Rows key={id} id={id} result={result} life={assessment.life?.[id]} />
              ))}
            </tbody>
          </table>
        )}
        {assessment.verdict === "fail" &&
          requirements.every(([, each]) => viewsOf(each).every(({ result }) => result.verdict !== "fail")) && (
            <p class="quiet">{t("The unit fails on a requirement that this size does not touch.")}</p>
          )}
      </Section>
      <Section title={t("Pieces that rescue it")} lead={rescueText(assessment)}>
        {children}
      </Section>
    </>
  );
}
