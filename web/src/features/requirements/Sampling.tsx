import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import type { GatewaySampled, MonteCarlo, Prediction, Result } from "../../api/types";
import { endsOf, fixed, grouped, inView, local, moment, plain, provenance, rate, type View, withUnit } from "../../figures/format";
import { placesOf } from "../../figures/rounding";
import { peaksEarly } from "../../figures/worn";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { Distribution } from "../../ui/charts/Distribution";
import { useSubmit } from "../../ui/form";
import { Failure, Notice, Section } from "../../ui/Page";

function Run({ result, run }: { result: Result; run: MonteCarlo }): VNode {
  const value = (x: number): string => withUnit(fixed(x, placesOf(result)), result.unit);
  const [least, greatest] = endsOf(result, run);
  const quantiles = Object.entries(run.quantiles).sort(([a], [b]) => Number(a) - Number(b));
  const rows = [
    [t("Mean"), value(run.mean)],
    [t("Sigma"), withUnit(plain(run.sigma, 3), result.unit)],
    [t("Least"), withUnit(local(least), result.unit)],
    ...quantiles.map(([share, x]) => [t("{0} % below", plain(100 * Number(share))), value(x)]),
    [t("Greatest"), withUnit(local(greatest), result.unit)],
  ];
  const counted = run.by ? (run as Prediction) : undefined;
  return (
    <div class="pair">
      <Distribution result={result} histogram={run.histogram} />
      <div>
        {counted && (
          <p>
            <b>{rate(counted, result)}</b> <span class="quiet">{provenance(counted, result)}</span>
          </p>
        )}
        <dl class="quantiles">
          {rows.map(([title, figure]) => (
            <div key={title}>
              <dt>{title}</dt>
              <dd>{figure}</dd>
            </div>
          ))}
        </dl>
      </div>
    </div>
  );
}

/** Says what is sampled. Of a worn view that is the end of the life, which need not be the moment that the page shows. */
function leadOf(shown: Result): string {
  if (peaksEarly(shown)) return t("It samples the end of the life, so it is no check on the figures above ({0}).", moment(shown));
  if (shown.band) return t("Plain sampling at the end of the life, as a check on the prediction.");
  return t("Plain sampling, as a check on the prediction.");
}

export function Sampling({ id, view: key, shown }: { id: string; view: View["key"]; shown: Result }): VNode {
  const project = useProject();
  const [result, setResult] = useState<Result & { revision: number }>();
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    const query = { samples: value("samples"), seed: value("seed") };
    setResult(await call<GatewaySampled>("GET", project.api(`samples/${encodeURIComponent(id)}`, query)));
  });
  const view = key === "worn" ? result?.worn : inView(result, key);
  return (
    <Section
      title={t("Monte Carlo")}
      lead={leadOf(shown)}
      tools={
        <form class="inline" onSubmit={onSubmit}>
          <select name="samples" aria-label={t("Samples")}>
            {[1e6, 1e7, 1e8].map((n) => (
              <option key={n} value={n}>
                {t("{0} samples", grouped(n))}
              </option>
            ))}
          </select>
          <label class="beside">
            {t("Seed")}
            <input name="seed" type="number" min="0" defaultValue="0" required />
          </label>
          <button type="submit" disabled={busy}>
            {busy ? t("Sampling…") : t("Run")}
          </button>
        </form>
      }
    >
      <Failure error={error} />
      {result && result.revision < project.revision && <Notice kind="warning">{t("The model has changed since this run.")}</Notice>}
      {view?.monte_carlo && <Run result={view} run={view.monte_carlo} />}
    </Section>
  );
}
