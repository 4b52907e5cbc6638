import type { RefObject, TargetedKeyboardEvent, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { BenchTrial, SolverBuild } from "../../api/types";
import { rich, t } from "../../language/language";
import { errorOf, translateServerMessages, warningsOf } from "../../language/server";
import { useProject } from "../../state/project";
import { Failure, Notice, Page } from "../../ui/Page";
import { ModelWarning } from "../builds/Agreement";
import { RecordLinks } from "../builds/RecordLinks";
import { Findings } from "./Findings";
import { Predictions } from "./Predictions";
import { Scanner } from "./Scanner";
import { Takes } from "./Takes";
import { Tiles } from "./Tiles";
import { type UnitOnBench, useUnit } from "./useUnit";
import { Verdict } from "./Verdict";

function BaselineChoice({ chosen, onChoose }: { chosen: number | undefined; onChoose: (number: number) => void }): VNode {
  const baselines = useProject().team?.baselines ?? [];
  if (baselines.length === 0) return <span class="end quiet">{t("No baseline: the main line's design judges the unit")}</span>;
  return (
    <label class="beside">
      {t("Built to")}
      <select
        value={chosen ?? baselines.findLast(({ released }) => released)?.number ?? 0}
        onChange={(event) => onChoose(Number(event.currentTarget.value))}
      >
        {baselines.toReversed().map(({ number, name, released }) => (
          <option key={number} value={number}>
            {released ? name : t("{0} (not released)", name)}
          </option>
        ))}
        <option value={0}>{t("Main line")}</option>
      </select>
    </label>
  );
}

function Remarks({ trial, unit }: { trial: BenchTrial; unit: SolverBuild }): VNode {
  const obstacles = translateServerMessages(trial.obstacles, trial.obstacles_coded);
  const warnings = [errorOf(unit), ...warningsOf(unit)].filter((text) => text && !obstacles.includes(text));
  return (
    <>
      {obstacles.length > 0 && <Notice kind="fail">{obstacles.join("\n")}</Notice>}
      {warnings.length > 0 && <Notice kind="warning">{warnings.join("\n")}</Notice>}
    </>
  );
}

function recordLabel({ missing, unit }: BenchTrial, measuredOut: boolean): string {
  if (measuredOut || unit?.verdict === "fail") return t("Record it although it fails");
  return missing.length > 0 ? t("Record it with pieces missing") : t("Record the unit");
}

function RecordForm({
  bench,
  trial,
  scanner,
}: {
  bench: UnitOnBench;
  trial: BenchTrial;
  scanner: RefObject<HTMLInputElement | null>;
}): VNode | null {
  const { entered, enter } = bench;
  // A scanner ends with Enter, so that only moves on. A stray scan must not record a unit.
  function onKeyDown(event: TargetedKeyboardEvent<HTMLFieldSetElement>): void {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    const inputs = [...event.currentTarget.querySelectorAll("input")];
    (inputs[inputs.indexOf(event.target) + 1] ?? scanner.current)?.focus();
  }
  if (!trial.unit) return null;
  return (
    <fieldset class="findings" aria-label={t("Record the unit")} disabled={bench.recording} onKeyDown={onKeyDown}>
      <label>
        {t("Serial of the unit")}
        <input autocomplete="off" maxLength={200} value={entered.name} onInput={(event) => enter({ name: event.currentTarget.value })} />
      </label>
      <Findings
        unit={trial.unit}
        advice={trial.advice ?? trial.unit}
        closed={entered.closed}
        measured={entered.measured}
        onClosed={(link, text) => enter({ closed: { [link]: text } })}
        onMeasured={(id, text) => enter({ measured: { [id]: text } })}
      />
      <button
        type="button"
        class="primary"
        disabled={!bench.mayBeRecorded}
        onClick={() => {
          scanner.current?.focus();
          void bench.record();
        }}
      >
        {recordLabel(trial, bench.measuredOut)}
      </button>
    </fieldset>
  );
}

function Start({ bench: { trial, last } }: { bench: UnitOnBench }): VNode | null {
  const project = useProject();
  if (last || !trial) return null;
  const measurements = <a href={project.url("measurements")}>{t("Measurements")}</a>;
  return (
    <p class="empty">
      {trial.missing.length > 0
        ? t("Scan the pieces of one unit, in any order. The bench says whether it will work, and what to choose, fit or set.")
        : rich("The bench needs measured pieces. Record a batch with serials under {0}.", measurements)}
    </p>
  );
}

export function Bench(): VNode {
  const project = useProject();
  const scanner = useRef<HTMLInputElement>(null);
  const [baseline, setBaseline] = useState<number | undefined>(undefined);
  const bench = useUnit(baseline);
  const { scans, trial, last } = bench;
  const unit = scans.length > 0 ? trial?.unit : undefined;
  function choose(number: number): void {
    setBaseline(number);
    scanner.current?.focus();
  }
  return (
    <Page title={t("Bench")} tools={<BaselineChoice chosen={baseline} onChoose={choose} />}>
      <div class="bench" aria-busy={bench.busy}>
        <div class="scan-row">
          <Scanner input={scanner} onScan={bench.scan} />
          <button type="button" disabled={scans.length === 0 || bench.recording} onClick={bench.clear}>
            {t("Clear|bench")}
          </button>
        </div>
        <Failure error={bench.error} />
        <Failure error={bench.refusal} />
        {bench.waiting.length > 0 && <Notice kind="warning">{t("These wait for the next unit: {0}", bench.waiting.join(", "))}</Notice>}
        {last && !unit && (
          <output class="recorded">
            <span>{rich("✓ {0} is recorded. Scan the next unit.", <a href={project.url("builds", last.id)}>{last.name}</a>)}</span>
            <RecordLinks id={last.id} />
          </output>
        )}
        <Tiles scans={scans} trial={trial} />
        {scans.length === 0 && <Start bench={bench} />}
        {trial && unit && (
          <>
            <div class="answers">
              <Verdict trial={trial} unit={unit} measuredOut={bench.measuredOut} />
              <Takes unit={trial.advice ?? unit} />
            </div>
            <Remarks trial={trial} unit={unit} />
            <Predictions unit={unit} />
            {project.mayRecord && <RecordForm bench={bench} trial={trial} scanner={scanner} />}
          </>
        )}
        <ModelWarning asOf={last?.id ?? ""} />
      </div>
    </Page>
  );
}
