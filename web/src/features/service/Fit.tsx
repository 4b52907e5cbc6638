import type { VNode } from "preact";
import type { SolverEstimate, SolverWearFit } from "../../api/types";
import * as decimal from "../../figures/decimal";
import { between, capital, fixed, plain, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { errorOf, warningsOf } from "../../language/server";
import { nameOf } from "../../state/names";
import { useProject } from "../../state/project";
import { WornParts } from "../../ui/charts/WornParts";
import { Notice, Section } from "../../ui/Page";

/** Shows a fitted figure and its interval, which is rounded outward. The width of that sets the digits. */
function Estimate({ title, of: { value, low, high }, unit }: { title: string; of: SolverEstimate; unit: string }): VNode {
  const places = Math.min(Math.max(1 - Math.floor(Math.log10(high - low || Math.abs(value) / 100 || 1)), 0), 12);
  return (
    <tr>
      <td>{title}</td>
      <td class="right strong">{withUnit(fixed(value, places), unit)}</td>
      <td class="right">{between([decimal.fixed(low, places, "down"), decimal.fixed(high, places, "up")])}</td>
    </tr>
  );
}

function assumptionOf(fit: SolverWearFit): string {
  if (!fit.new) return t("Each part is compared with its own size when new.");
  const sizes = fit.new.map(({ mean, sigma }) => t("the mean {0} and the sigma {1}", plain(mean), plain(sigma, 3)));
  return t("Parts that were not measured when new are taken to have had {0}. That scatter is left out of the rate.", sizes.join("; "));
}

/** Shows the rate that the strip-downs of a link give, and lets the link take it. */
export function Fit({ link, fit }: { link: string; fit: SolverWearFit }): VNode {
  const project = useProject();
  const path = `service/links/${link}`;
  function use(): void {
    const fields = project.model.get(path) ?? {};
    const dropped = ["distribution", "sigma_level"].filter((field) => fields[field] !== undefined);
    const edits = [{ path, field: "fitted", value: true }, ...dropped.map((field) => ({ path, field, value: null }))];
    project.editor.write(edits, project.revision, t("Fitted rate: {0}", link));
  }
  if (fit.error) {
    return (
      <Section title={link} name={nameOf(project.model, path)}>
        <Notice kind="error">{errorOf(fit)}</Notice>
      </Section>
    );
  }
  const button = (
    <button type="button" disabled={project.readOnly} hidden={project.isShared} onClick={use}>
      {t("Use the fitted rate")}
    </button>
  );
  return (
    <Section
      title={link}
      name={nameOf(project.model, path)}
      lead={fit.used ? t("The link takes this rate, ±3σ.") : t("The link keeps its own rate.")}
      tools={fit.used ? undefined : button}
    >
      {warningsOf(fit).map((warning) => (
        <Notice key={warning} kind="warning">
          {capital(warning)}.
        </Notice>
      ))}
      <div class="pair figures">
        <WornParts fit={fit} />
        <div>
          <table class="list">
            <thead>
              <tr>
                <th>{t("From {0, plural, one {# part} other {# parts}}", fit.count)}</th>
                <th class="right">{t("For each 1,000 h")}</th>
                <th class="right">{t("95 % interval")}</th>
              </tr>
            </thead>
            <tbody>
              <Estimate title={t("Mean rate")} of={fit.rate} unit={fit.unit} />
              <Estimate title={t("Sigma of the rate")} of={fit.sigma} unit={fit.unit} />
            </tbody>
          </table>
          <p class="assumed">
            {assumptionOf(fit)} {t("Wear is taken to be in proportion to the hours, at rates that are normal from part to part.")}
          </p>
        </div>
      </div>
    </Section>
  );
}
