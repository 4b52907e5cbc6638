import type { VNode } from "preact";
import { Refusal } from "../../api/client";
import type { Fields } from "../../api/types";
import { t } from "../../language/language";
import { type Project, useProject } from "../../state/project";
import { useDraftForm } from "../../ui/draft";
import { freeIds } from "../../ui/grid/paste";
import { MeasurableOptions } from "../../ui/MeasurableOptions";
import { Failure } from "../../ui/Page";
import { readingsOf } from "./readings";

/** Returns the fields of a batch that typed values replace, or the reason why they cannot be read. */
export function fieldsOfValues(typed: string): Fields | string {
  const read = readingsOf(typed);
  if (read === "commas") return t("The commas could be decimal marks, or part the values. Put a space between the values.");
  if (read === "columns") return t("These are several columns of values. Paste one, or load them as an inspection file.");
  if ("notNumber" in read) return t("“{0}” is not a number. Give values, alone or each beside its serial.", read.notNumber.slice(0, 40));
  return { values: read.values, serials: read.serials ?? null, times: read.times ?? null };
}

/** Returns plan.S2 for S2, if no dimension and no other plan has that id. */
export function inFull(project: Project, typed: string): string {
  const all = project.model.measurable();
  const [only, ...others] = all.filter((name) => name.endsWith(`.${typed}`));
  return only && others.length === 0 && !all.includes(typed) ? only : typed;
}

/** Says how typed values are read, before they are recorded. */
function summaryOf(typed: string): string {
  const read = readingsOf(typed);
  if (typeof read === "string" || "notNumber" in read) return "";
  const count = t("{0, plural, one {# value} other {# values}}", read.values.length);
  return [count, read.serials && t("serials"), read.times && t("times")].filter(Boolean).join(", ");
}

export function Recorder(): VNode {
  const project = useProject();
  const { onSubmit, busy, error, field } = useDraftForm(`batch ${project.route}`, async ({ value }) => {
    const fields = fieldsOfValues(value("values"));
    if (typeof fields === "string") throw new Refusal({ status: 422, detail: fields });
    const path = `measurements/${freeIds(project, "measurements", "batch")()}`;
    const of = inFull(project, value("of").trim());
    await project.editor.submit([{ path, value: { of, date: value("date") || null, ...fields, subgroup_size: value("size") || null } }]);
  });
  return (
    <form class="inline" onSubmit={onSubmit}>
      <label>
        {t("Dimension or cut")}
        <input {...field("of")} list="measurable" required autocomplete="off" />
        <MeasurableOptions />
      </label>
      <label class="wide">
        {[t("Values, typed or pasted"), summaryOf(field("values").value)].filter(Boolean).join(": ")}
        <textarea {...field("values")} rows={1} required placeholder="50.01 49.98 50.02 …" />
      </label>
      <label title={t("How many parts in a row were taken together")}>
        {t("Subgroup size")}
        <input {...field("size")} type="number" min={1} placeholder="1" />
      </label>
      <label>
        {t("Date")}
        <input {...field("date")} type="date" />
      </label>
      <button type="submit" class="primary" disabled={busy || !project.mayRecord}>
        {t("Record")}
      </button>
      <Failure error={error} />
    </form>
  );
}
