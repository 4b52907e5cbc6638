import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { DrawingDimension, Plan } from "../../api/types";
import { text } from "../../figures/format";
import { spread } from "../../figures/rounding";
import { t, words } from "../../language/language";
import { causeOf, errorOf, warningsOf } from "../../language/server";
import { nameOf, nameOrId, withId } from "../../state/names";
import { pinOf } from "../../state/pins";
import { useProject } from "../../state/project";
import { parameter } from "../../state/router";
import { Badge } from "../../ui/Badge";
import { CapabilityWarning } from "../../ui/CapabilityWarning";
import { Notice, Page, Section, Tabs } from "../../ui/Page";
import { Blank } from "./Blank";
import { Datums } from "./Datums";
import { FirstSteps } from "./FirstSteps";
import { Operations } from "./Operations";
import { Plans } from "./Plans";
import { closingsOf, faultsOf, layerName, needOf, operationsOf, spreadOf, stockName } from "./plan";
import { Setups } from "./Setups";
import { Sizes } from "./Sizes";
import { ToleranceChart } from "./ToleranceChart";
import { Trees } from "./Trees";

/** Returns the names of the drawing dimensions, the stocks and the layers that are not held. */
function failingChains(plan: Plan): string[] {
  const dimensions = Object.entries(plan.dimensions ?? {}).flatMap(([name, { verdict }]) => (verdict === "fail" ? [name] : []));
  const steps = operationsOf(plan).flatMap(([step, { stock, remains }]) => {
    if (stock?.verdict === "fail") return [stockName(step)];
    return remains?.verdict === "fail" ? [layerName(step)] : [];
  });
  return [...dimensions, ...steps];
}

function Pictures({ id, plan }: { id: string; plan: Plan }): VNode {
  const project = useProject();
  const [chosen, choose] = useState(parameter("lit"));
  const names = [...closingsOf(plan).keys()];
  const failing = failingChains(plan)[0];
  const lit = names.find((name) => name === chosen) ?? failing ?? names[0] ?? "";
  const picker = (
    <label class="beside">
      {t("Chain of")}
      <select value={lit} onChange={(event) => choose(event.currentTarget.value)}>
        {names.map((name) => (
          <option key={name} value={name}>
            {withId(nameOf(project.model, `dimensions/${name}`), name)}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <>
      <Section title={t("Tolerance chart")} tools={picker}>
        <ToleranceChart id={id} plan={plan} lit={lit} />
      </Section>
      <Section title={t("The two trees")} lead={t("Each drawing dimension and each stock closes one chain of operations.")} tools={picker}>
        <Trees plan={plan} lit={lit} />
      </Section>
    </>
  );
}

/** Says what a drawing dimension would need, and offers to open it that far about its middle. */
function NotHeld({ id, dimension, axial }: { id: string; dimension: DrawingDimension; axial: boolean }): VNode {
  const project = useProject();
  const path = `dimensions/${id}`;
  const { min, max, prefix = "", suffix = "" } = project.sizeOf(path) ?? {};
  const half = spread(spreadOf(dimension) / 2);
  const size = axial && min !== undefined && max !== undefined && `${prefix}${Number(((min + max) / 2).toFixed(9))} ±${half}${suffix}`;
  const open = (): void => project.editor.write([{ path, field: "size", value: size }], project.revision, t("The plan cannot hold it"));
  return (
    <Notice kind="fail">
      {t("{0} is not held: {1}.", withId(nameOf(project.model, path), id), causeOf(dimension))}{" "}
      {t("The plan needs a tolerance of {0}, and the drawing gives {1}.", ...needOf(dimension))}{" "}
      {size && !project.readOnly && (
        <button type="button" onClick={open}>
          {t("Open it to {0}", size)}
        </button>
      )}
    </Notice>
  );
}

function OnePlan({ id }: { id: string }): VNode {
  const project = useProject();
  const plan = project.results.of("processes").get(id);
  const solved = plan && !plan.error ? plan : undefined;
  const direction = text(project.model.get(`processes/${id}`)?.direction) || "x";
  const isEmpty = project.model.inside(`processes/${id}`).length === 0;
  return (
    <>
      <Operations id={id} direction={direction} />
      {isEmpty ? <FirstSteps id={id} direction={direction} /> : plan?.error && <Notice kind="error">{errorOf(plan)}</Notice>}
      {Object.entries(plan?.dimensions ?? {}).map(
        ([name, dimension]) => dimension.cause && <NotHeld key={name} id={name} dimension={dimension} axial={direction.length === 1} />,
      )}
      <CapabilityWarning plan={id} />
      {faultsOf(plan).map((fault) => (
        <Notice key={fault} kind="fail">
          {fault}
        </Notice>
      ))}
      {warningsOf(plan).map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      {solved?.statistical && direction !== "radial" && (
        <Notice kind="warning">
          {t("Chains count with their RSS. That takes each size to be normal and centred, so about 0.27 % of parts lie beyond each range.")}
        </Notice>
      )}
      <Setups key="setups" id={id} direction={direction} />
      {solved && <Pictures id={id} plan={solved} />}
      {solved && <Sizes id={id} plan={solved} />}
      <Blank key="blank" id={id} direction={direction} />
      {solved && !pinOf(project.model, `processes/${id}`) && <Datums id={id} />}
    </>
  );
}

const all = t("All plans and methods");

export function Process({ id: named }: { id?: string }): VNode {
  const project = useProject();
  const ids = project.model.ids("processes");
  // Without an id it shows the first plan, but not one that is added while the list is in view.
  const [first] = useState(ids[0]);
  const id = ids.find((key) => key === (named ?? first));
  const fields = project.model.get(`processes/${id}`);
  const names = ids.map((key) => nameOf(project.model, `processes/${key}`));
  // A tab is known by its title, so plans that share a name keep their ids.
  const titleOf = (key: string): string => {
    const name = nameOf(project.model, `processes/${key}`);
    return name && names.indexOf(name) === names.lastIndexOf(name) ? name : withId(name, key);
  };
  const tabs = ids.slice(0, 5).map((key): [string, string] => [titleOf(key), project.url("process", key)]);
  const part = nameOrId(project.model, `parts/${text(fields?.part)}`);
  return (
    <Page
      title={t("Process")}
      tools={
        <>
          <Tabs label={t("Plans")} current={id ? titleOf(id) : all} tabs={[...tabs, [all, project.url("process", "-")]]} />
          {id && (
            <span class="subtitle figures end">
              {project.model.inside(`processes/${id}`).length > 0 && <a href={project.url("export")}>{t("Operation sheet")}</a>}
              <span class="quiet">{t("{0} in {1}", part, words(text(fields?.direction) || "x"))}</span>
              <Badge verdict={project.results.of("processes").get(id)?.verdict} />
            </span>
          )}
        </>
      }
    >
      {id ? <OnePlan key={id} id={id} /> : <Plans />}
    </Page>
  );
}
