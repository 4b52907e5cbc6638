import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Distribution } from "../charts/Distribution";
import { fixed, placesOf, plain, provenance, rejects, type View, withUnit } from "../format";
import { useSubmit } from "../parts/form";
import { Failure, Notice, Section } from "../parts/Page";
import { call } from "../state/api";
import { useProject } from "../state/project";
import type { MonteCarlo, Prediction, Result } from "../state/types";

function Run({ result, run }: { result: Result; run: MonteCarlo }): VNode {
  const value = (x: number): string => withUnit(fixed(x, placesOf(result)), result.unit);
  const quantiles = Object.entries(run.quantiles).sort(([a], [b]) => Number(a) - Number(b));
  const rows = [
    ["Mean", value(run.mean)],
    ["Sigma", withUnit(plain(run.sigma, 3), result.unit)],
    ["Least", value(run.min)],
    ...quantiles.map(([share, x]) => [`${plain(100 * Number(share))} % below`, value(x)]),
    ["Greatest", value(run.max)],
  ];
  const counted = run.by ? (run as Prediction) : undefined;
  return (
    <div class="pair">
      <Distribution result={result} histogram={run.histogram} />
      <div>
        {counted && (
          <p>
            <b>{rejects(counted)} ppm</b> <span class="quiet">{provenance(counted)}</span>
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

export function Sampling({ id, view: key }: { id: string; view: View["key"] }): VNode {
  const project = useProject();
  const [result, setResult] = useState<Result & { revision: number }>();
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    const query = { samples: value("samples"), seed: value("seed") };
    setResult(await call("GET", project.api(`samples/${encodeURIComponent(id)}`, query)));
  });
  const view = key ? result?.[key] : result;
  return (
    <Section
      title="Monte Carlo"
      lead="Plain sampling, as a check on the prediction."
      tools={
        <form class="inline" onSubmit={onSubmit}>
          <select name="samples" aria-label="Samples">
            {[1e6, 1e7, 1e8].map((n) => (
              <option key={n} value={n}>
                {n.toLocaleString("en")} samples
              </option>
            ))}
          </select>
          <label class="beside">
            Seed
            <input name="seed" type="number" min="0" defaultValue="0" required />
          </label>
          <button type="submit" disabled={busy}>
            {busy ? "Sampling…" : "Run"}
          </button>
        </form>
      }
    >
      <Failure error={error} />
      {result && result.revision < project.revision && <Notice kind="warning">The model has changed since this run.</Notice>}
      {view?.monte_carlo && <Run result={view} run={view.monte_carlo} />}
    </Section>
  );
}
