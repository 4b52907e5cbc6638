import type { VNode } from "preact";
import type { Result } from "../../api/types";
import { conditionKey, margin, rate, text } from "../../figures/format";
import { isUnsure } from "../../figures/worn";
import { t } from "../../language/language";
import { errorOf, warningsOf } from "../../language/server";
import { own } from "../../state/model";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { Entry } from "../../ui/Entry";
import { Section } from "../../ui/Page";

const mostRows = 100;

function Cell({ result, href }: { result: Result | undefined; href: string }): VNode {
  if (!result) {
    return (
      <td class="quiet" title={t("This condition does not touch it")}>
        ·
      </td>
    );
  }
  const figure = result.method === "statistical" && result.prediction ? rate(result.prediction, result) : margin(result);
  return (
    <td title={errorOf(result)}>
      <a href={href}>
        <Badge verdict={result.verdict} unsure={isUnsure("", result)} />
      </a>
      {result.warnings && (
        <span class="flag" role="img" aria-label={t("Has a note")} title={warningsOf(result).join("\n")}>
          i
        </span>
      )}
      <small class={result.refining ? "refining whole" : "whole"}>{figure}</small>
    </td>
  );
}

function isFailing(result: Result): boolean {
  return Object.values(result.conditions ?? {}).some(({ verdict }) => verdict === "fail" || verdict === "error");
}

/** Shows how each requirement stands in each condition that touches it, those that fail in one first. */
export function Matrix(): VNode | null {
  const project = useProject();
  const conditions = project.model.ids("conditions");
  const rows = project.model.ids("requirements").flatMap((id) => {
    const result = project.results.of("requirements").get(id);
    return result?.conditions ? [{ id, path: `requirements/${id}`, result }] : [];
  });
  if (rows.length === 0) return null;
  rows.sort((a, b) => Number(isFailing(b.result)) - Number(isFailing(a.result)));
  return (
    <Section title={t("In the conditions")} lead={t("Each with its margin or, if it is statistical, its rejects.")}>
      <div class="matrix">
        <table class="list figures" aria-label={t("Requirements by conditions")}>
          <thead>
            <tr>
              <th>{t("Requirement")}</th>
              <th>{t("As drawn")}</th>
              {conditions.map((name) => (
                <th key={name} class="wrap" title={text(project.model.get(`conditions/${name}`))}>
                  <Entry path={`conditions/${name}`} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, mostRows).map(({ id, path, result }) => (
              <tr key={id}>
                <td class="wrap">
                  <a href={project.entryUrl(path)}>
                    <Entry path={path} />
                  </a>
                </td>
                <Cell result={result} href={project.entryUrl(path)} />
                {conditions.map((name) => (
                  <Cell key={name} result={own(result.conditions, name)} href={project.entryUrl(path, conditionKey(name))} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > mostRows && <p class="quiet">{t("The first {0} of {1}.", mostRows, rows.length)}</p>}
    </Section>
  );
}
