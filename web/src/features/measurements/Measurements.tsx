import type { VNode } from "preact";
import type { Batch, Measured, Value } from "../../api/types";
import { fixed, plain, signed, text, withUnit } from "../../figures/format";
import { placesFor } from "../../figures/rounding";
import { t } from "../../language/language";
import { warningsOf } from "../../language/server";
import { split } from "../../state/model";
import { nameOf, pathOfSize } from "../../state/names";
import { useProject } from "../../state/project";
import { Batches } from "../../ui/charts/Batches";
import { Entry } from "../../ui/Entry";
import { type Column, choice, list } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { id } from "../../ui/grid/sharedColumns";
import { IndexCells, IndexHeadings } from "../../ui/Indices";
import { Notice, Page, Section, Tabs } from "../../ui/Page";
import { ControlChart } from "./ControlChart";
import { Histogram } from "./Histogram";
import { PiecesLink } from "./PiecesLink";
import { fieldsOfValues, inFull, Recorder } from "./Recorder";
import { standardTime } from "./readings";
import { UndecidedPieces } from "./UndecidedPieces";

/** Puts d2 before d10. */
const byNumber = new Intl.Collator("en", { numeric: true });

function Row({ batch, places }: { batch: Batch; places: number }): VNode {
  return (
    <tr class={batch.id ? undefined : "strong"}>
      <td class="wrap">
        {batch.id ? <Entry path={`measurements/${batch.id}`} /> : t("All")}
        {batch.date && <small class="whole">{batch.date}</small>}
        {batch.drifts_within && <small class="whole old-process">{t("drifts")}</small>}
        {batch.old_process && (
          <small class="whole old-process" title={t("An operation that makes this size has changed since")}>
            {t("old process")}
          </small>
        )}
      </td>
      <td class="right">{batch.count}</td>
      <td class="right">{fixed(batch.mean, places)}</td>
      <td class="right">{plain(batch.deviation, 3)}</td>
      <IndexCells of={batch} />
    </tr>
  );
}

function Summary({ of, measured }: { of: string; measured: Measured }): VNode {
  const { model } = useProject();
  const places = placesFor(6 * measured.deviation);
  const drift =
    measured.drift === undefined
      ? ""
      : t("Drift from the first batch to the last: {0}", withUnit(signed(measured.drift, 3), measured.unit));
  return (
    <Section
      title={of}
      name={nameOf(model, pathOfSize(model, of))}
      lead={drift && drift + (measured.drifts ? "." : t(", which may be chance."))}
    >
      <div class="measured-charts">
        {measured.histogram && <Histogram measured={measured} bins={measured.histogram} />}
        {measured.control_chart && <ControlChart chart={measured.control_chart} />}
        {!(measured.control_chart && measured.within) && <Batches measured={measured} />}
      </div>
      <table class="list indices">
        <thead>
          <tr>
            <th>{t("Batch")}</th>
            {[t("Parts|count"), t("Mean"), t("Deviation")].map((title) => (
              <th key={title} class="right">
                {title}
              </th>
            ))}
            <IndexHeadings />
          </tr>
        </thead>
        <tbody>
          {(measured.batches.length > 1 || measured.batches[0]?.old_process) &&
            measured.batches.slice(-6).map((batch) => <Row key={batch.id} batch={batch} places={places} />)}
          <Row batch={measured} places={places} />
        </tbody>
      </table>
      {warningsOf(measured).map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
    </Section>
  );
}

/** Edits a list with one text for each value. It takes a pasted column whole. */
function labelsColumn(title: string, field: string, tidy = (typed: string) => typed): Column {
  const labels = (typed: string): Value => {
    const each = typed.split(/[\t\r\n;]/).map((label) => tidy(label.trim()));
    return typed.trim() ? each.filter(Boolean) : null;
  };
  return { title, field, width: 128, grow: 1, set: labels, block: (pasted) => ({ [field]: labels(pasted) }) };
}

const valuesColumn: Column = {
  title: t("Values"),
  field: "values",
  width: 62,
  grow: 2,
  set: (typed) => {
    const fields = fieldsOfValues(typed);
    if (typeof fields !== "string") return fields.values ?? null;
    return typed ? typed.split(/[\s;]+/) : null; // The server says which of them is no number.
  },
  block: (pasted) => {
    const fields = fieldsOfValues(pasted);
    return typeof fields === "string" ? fields : { ...fields, subgroups: null, count: null, mean: null, deviation: null };
  },
};

const partColumns: Column[] = [
  valuesColumn,
  labelsColumn(t("Serials"), "serials"),
  labelsColumn(t("Times"), "times", standardTime),
  labelsColumn(t("Subgroups"), "subgroups"),
  { title: t("Subgroup size"), field: "subgroup_size", width: 128, right: true, help: t("How many parts in a row were taken together") },
];

export function Measurements({ tab }: { tab?: string }): VNode {
  const project = useProject();
  const figure = { width: 80, right: true, set: (typed: string) => typed.replace(/^([^.,]*),([^.,]*)$/, "$1.$2") || null };
  const computed =
    (write: (batch: Batch) => string): Column["placeholder"] =>
    (fields, path) => {
      const batch = project.results
        .of("measurements")
        .get(text(fields.of))
        ?.batches.find((each) => each.id === split(path)[1]);
      return batch ? write(batch) : "";
    };
  const columns: Column[] = [
    { ...id, width: 104 },
    {
      title: t("Of"),
      field: "of",
      width: 90,
      grow: 1,
      options: () => project.model.measurable(),
      refersTo: (of) => pathOfSize(project.model, of),
      set: (typed) => inFull(project, typed) || null,
      help: t("A dimension, or a cut as plan.cut"),
    },
    { title: t("Count"), field: "count", width: 54, right: true, placeholder: computed((batch) => String(batch.count)) },
    { title: t("Mean"), field: "mean", ...figure, placeholder: computed((batch) => fixed(batch.mean, placesFor(6 * batch.deviation))) },
    {
      title: t("Deviation"),
      field: "deviation",
      ...figure,
      placeholder: computed((batch) => plain(batch.deviation, 3)),
      help: t("The sample standard deviation"),
    },
    valuesColumn,
    {
      title: t("Date"),
      field: "date",
      width: 104,
      set: (typed) => standardTime(typed) || null,
      help: t("As 2026-03-31"),
    },
    {
      title: t("Made with"),
      field: "made_with",
      applies: () => project.role !== "inspector",
      width: 172,
      grow: 2,
      // A comparison of models passes over a made_with that is absent, so a proposal would lose a clearing to null.
      set: (typed, value) => list.set?.(typed, value) ?? (value === undefined ? null : []),
      help: t(
        "What an operation was when it made these parts. It is noted when the operation changes. Clear it if they still stand for the process",
      ),
    },
    { title: t("Retired"), field: "retired", width: 64, ...choice("yes", "no"), help: t("A retired batch is kept, and feeds no result") },
  ];
  const gaugeColumns: Column[] = [
    { title: t("Accuracy"), field: "accuracy", ...figure, width: 112, help: t("The full width of the gauge's error") },
    { title: t("Pieces|of a batch"), width: 112, grow: 3, view: (path) => <PiecesLink path={path} /> },
  ];
  const otherViews: [tab: string, title: string, columns: Column[]][] = [
    ["parts", t("Serials and times"), [...columns.slice(0, 2), ...partColumns]],
    ["gauge", t("Gauge and pieces"), [...columns.slice(0, 3), ...gaugeColumns]],
  ];
  const [, current = t("Summary"), shown = columns] = otherViews.find(([key]) => key === tab) ?? [];
  const tabs: [string, string][] = [
    [t("Summary"), project.url("measurements")],
    ...otherViews.map(([key, title]): [string, string] => [title, project.url("measurements", key)]),
  ];
  return (
    <Page
      title={t("Measurements")}
      tools={
        project.mayRecord && (
          <a class="button" href={project.url("import", "measurements")}>
            {t("Load an inspection file")}
          </a>
        )
      }
      lead={t("A measured size takes its measured mean and deviation in every requirement as made.")}
    >
      {project.mayRecord && <Recorder />}
      <UndecidedPieces />
      {[...project.results.of("measurements")]
        .sort(([a], [b]) => byNumber.compare(a, b))
        .slice(0, 100)
        .map(([of, measured]) => (
          <Summary key={of} of={of} measured={measured} />
        ))}
      <Section
        key="batches"
        title={t("Batches")}
        lead={t("Each has its values, or a count, a mean and a deviation.")}
        tools={<Tabs label={t("Columns")} current={current} tabs={tabs} />}
      >
        <Grid
          label={t("Batches")}
          rows={project.editor.paths("measurements")}
          columns={shown}
          adds={{
            section: "measurements",
            noun: "batch",
            prefix: "batch",
            complete: (b) => Boolean(b.of && (b.values || (b.count && b.mean && b.deviation))),
          }}
        />
      </Section>
    </Page>
  );
}
