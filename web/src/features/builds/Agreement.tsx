import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import { type Reloadable, useLoaded } from "../../api/load";
import type { BenchAgreement, BenchRequirementAgreement } from "../../api/types";
import { plain, signed, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { nameOf, nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { Failure, Notice, Section } from "../../ui/Page";
import { AgreementChart } from "./AgreementChart";

const counts = [20, 50, 100, 200];
const usualCount = 50;

function useAgreement(latest: number, asOf: string | number): Reloadable<BenchAgreement> {
  const path = useProject().api("agreement", { latest });
  return useLoaded(`${asOf} ${path}`, () => call<BenchAgreement>("GET", path));
}

/** Says in which ways the model is off. */
function faultsOf({
  biased,
  scattered,
  unexpected,
  bias = 0,
  scatter = 0,
  expected_scatter = 0,
  unit,
  readings,
}: BenchRequirementAgreement): string[] {
  const size = (x: number): string => withUnit(plain(x, 2), unit);
  return [
    biased && t("The units measure {0} from their predictions on average, which is beyond chance.", withUnit(signed(bias, 2), unit)),
    scattered && t("They scatter about their predictions by {0}, where the model expects {1}.", size(scatter), size(expected_scatter)),
    unexpected > 0 && t("Values outside the predicted worst case: {0} of {1}.", unexpected, readings.length),
  ].filter((fault) => fault !== false);
}

/** Warns if the latest builds show that the model is off. It asks again whenever asOf changes. */
export function ModelWarning({ asOf }: { asOf: string | number }): VNode | null {
  const project = useProject();
  const off = useAgreement(usualCount, asOf).data?.requirements.filter((of) => faultsOf(of).length > 0) ?? [];
  if (off.length === 0) return null;
  return (
    <Notice kind="warning">
      {t("Built units do not agree with the model in: {0}.", off.map(({ id }) => nameOrId(project.model, `requirements/${id}`)).join(", "))}{" "}
      <a href={`${project.url("builds")}?view=agreement`}>{t("Predicted and measured")}</a>
    </Notice>
  );
}

function Finding({ of, least }: { of: BenchRequirementAgreement; least: number }): VNode {
  const faults = faultsOf(of);
  if (faults.length > 0) return <Notice kind="warning">{[t("The model or the gauge is off."), ...faults].join(" ")}</Notice>;
  if (of.bias === undefined)
    return <p class="quiet">{t("The tests need {0} units with a predicted mean, and there are {1}.", least, of.tested)}</p>;
  const size = (x = 0): string => withUnit(plain(x, 2), of.unit);
  return (
    <p>
      <b class="good">{t("✓ No sign that the model is off.")}</b>{" "}
      <span class="quiet">
        {t(
          "Over {0} units the mean difference is {1}, and the scatter {2} where the model expects {3}.",
          of.tested,
          withUnit(signed(of.bias, 2), of.unit),
          size(of.scatter),
          size(of.expected_scatter),
        )}
      </span>
    </p>
  );
}

/** Shows predicted against measured, for each requirement that has been measured on the latest builds. */
export function Agreement(): VNode {
  const project = useProject();
  const [latest, setLatest] = useState(usualCount);
  const { data, error } = useAgreement(latest, project.revision);
  return (
    <>
      <div class="inline">
        <label class="beside flush">
          {t("Latest measured builds")}
          <select value={latest} onChange={(event) => setLatest(Number(event.currentTarget.value))}>
            {counts.map((count) => (
              <option key={count}>{count}</option>
            ))}
          </select>
        </label>
      </div>
      <Failure error={error} />
      {data?.requirements.length === 0 && (
        <p class="empty">{t("Nothing has been measured on a built unit yet. Enter the values at the bench, or on a build's page.")}</p>
      )}
      {data?.requirements.map((of) => (
        <Section
          key={of.id}
          title={of.id}
          name={nameOf(project.model, `requirements/${of.id}`)}
          lead={t("Units: {0}|builds", of.readings.length)}
        >
          <Finding of={of} least={data.least_tested} />
          <div class="agreement-charts">
            <AgreementChart of={of} differences={false} />
            {of.tested > 0 && <AgreementChart of={of} differences />}
          </div>
        </Section>
      ))}
      {data && data.requirements.length > 0 && (
        <p class="quiet">
          {t(
            "A bar is a unit's predicted worst case, a dot its measured value, and a cross a value outside the bar. Bias is tested by Student's t and scatter by chi-squared; together they blame a right model at most {0} % of the time, if the differences are independent and normal. The error of measuring the finished unit is not in the prediction.",
            plain(100 * data.level),
          )}
        </p>
      )}
    </>
  );
}
