import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { t } from "../../language/language";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { traceUrl } from "./query";

type Query = Record<string, string>;

const parametersOf: Record<string, string[]> = {
  batch: ["batch"],
  serial: ["serial"],
  change: ["change", "dimension"],
  from_baseline: ["from_baseline", "to_baseline", "dimension"],
};

/** Asks what is to be traced. */
export function TraceForm({ query }: { query: Query }): VNode {
  const project = useProject();
  const [kind, setKind] = useState(Object.keys(parametersOf).find((name) => query[name]) ?? "batch");
  const [typed, setTyped] = useState(query);
  const bound = (name: string) => ({
    value: typed[name] ?? "",
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => setTyped({ ...typed, [name]: currentTarget.value }),
  });
  function onSubmit(event: Event): void {
    event.preventDefault();
    const given = Object.entries(typed).filter(([name, value]) => value && parametersOf[kind]?.includes(name));
    go(traceUrl(project, Object.fromEntries(given)));
  }
  const baselines = project.main.team?.baselines ?? [];
  const baseline = (name: string, label: string, none: string): VNode => (
    <label>
      {label}
      <select {...bound(name)} required={!none}>
        <option value="">{none}</option>
        {baselines.map(({ number, name: title }) => (
          <option key={number} value={number}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <form class="inline piece-trial" onSubmit={onSubmit}>
      <label>
        {t("Start from|trace")}
        <select value={kind} onInput={(event) => setKind(event.currentTarget.value)}>
          <option value="batch">{t("A batch|trace")}</option>
          <option value="serial">{t("A serial|trace")}</option>
          <option value="change">{t("A change of tolerance")}</option>
          <option value="from_baseline" disabled={baselines.length === 0}>
            {t("Two baselines")}
          </option>
        </select>
      </label>
      {kind === "batch" && (
        <label>
          {t("Batch")}
          <input {...bound("batch")} required list="traced-batches" autoComplete="off" />
          <datalist id="traced-batches">
            {project.model
              .ids("measurements")
              .filter((id) => id.includes(typed.batch ?? ""))
              .slice(-200)
              .map((id) => (
                <option key={id} value={id} />
              ))}
          </datalist>
        </label>
      )}
      {kind === "serial" && (
        <label>
          {t("Serial|piece")}
          <input {...bound("serial")} required autoComplete="off" />
        </label>
      )}
      {kind === "change" && (
        <label>
          {t("Its revision|trace")}
          <input {...bound("change")} type="number" min={2} required />
        </label>
      )}
      {kind === "from_baseline" && baseline("from_baseline", t("Earlier baseline"), "")}
      {kind === "from_baseline" && baseline("to_baseline", t("Later baseline"), t("The design as it is now"))}
      {parametersOf[kind]?.includes("dimension") && (
        <label>
          {t("Size")}
          <select {...bound("dimension")}>
            <option value="">{t("Every one that changed")}</option>
            {project.model.ids("dimensions").map((id) => (
              <option key={id} value={id}>
                {nameAndId(project.model, `dimensions/${id}`)}
              </option>
            ))}
          </select>
        </label>
      )}
      <button type="submit" class="primary">
        {t("Trace|verb")}
      </button>
    </form>
  );
}
