import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { IntakeCharacteristic, IntakeInspection, IntakeRole, IntakeRow } from "../../api/types";
import { fixed, plain, span } from "../../figures/format";
import { placesFor } from "../../figures/rounding";
import { t, words } from "../../language/language";
import { translateServerMessage } from "../../language/server";
import { isMap } from "../../state/model";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { additionsOf } from "../../state/write";
import { IndexCells, IndexHeadings } from "../../ui/Indices";
import { MeasurableOptions } from "../../ui/MeasurableOptions";
import { Failure } from "../../ui/Page";
import { FileRemarks } from "./Chooser";
import { type Corrections, useCorrections } from "./corrections";
import { OptionChoice, RoleOptions, sizeRoles, TablePlace, TableReading } from "./TableReading";
import { Unmatched } from "./Unmatched";
import { type Upload, upload, useReading } from "./upload";

const roles: IntakeRole[] = ["ignore", "value", "deviation", "name", "serial", "time", "subgroup", ...sizeRoles, "unit"];

const layouts: [string, string][] = [
  ["by_part", t("one part")],
  ["by_characteristic", t("one characteristic")],
  ["by_subgroup", t("one subgroup")],
  ["subgroup_columns", t("one part of each subgroup")],
];

/** Says what comes with a characteristic's values. */
function labelsOf({ has_serials, has_times, subgroups }: IntakeCharacteristic): string {
  const groups = subgroups && t("{0, plural, one {# subgroup} other {# subgroups}}", subgroups);
  return [has_serials && t("serials"), has_times && t("times"), groups].filter(Boolean).join(", ");
}

function Row({ each, match }: { each: IntakeCharacteristic; match: (of: string) => void }): VNode {
  const { name, unit, mean, deviation, of = "", doubt } = each;
  return (
    <tr>
      <td class="wrap">
        <b>{name}</b>
        <small>{[`${span(each)} ${words(unit ?? "")}`.trim(), labelsOf(each)].filter(Boolean).join(" · ")}</small>
        {doubt && <small class="bad">{translateServerMessage(doubt, each.doubt_coded)}</small>}
      </td>
      <td class="snug">
        <input
          key={of}
          list="measurable"
          aria-label={t("Record {0} for", name)}
          placeholder={t("not recorded")}
          autocomplete="off"
          defaultValue={of}
          title={of}
          onChange={(event) => match(event.currentTarget.value.trim())}
        />
      </td>
      <td class="right">{each.count}</td>
      <td class="right">{deviation ? fixed(mean, placesFor(6 * deviation)) : plain(mean)}</td>
      <td class="right">{deviation !== undefined && plain(deviation, 3)}</td>
      <IndexCells of={each} />
    </tr>
  );
}

/** Lets the user say that a row is no part, but a limit of each column. */
function RowChoice({ row, corrections }: { row: IntakeRow; corrections: Corrections }): VNode {
  return (
    <select
      class={row.gives ? undefined : "usual"}
      aria-label={t("What row {0} is", row.row)}
      value={row.gives ?? "in"}
      onChange={(event) => corrections.set("row", `${row.row}=${event.currentTarget.value}`)}
    >
      <option value="in">{t("Values")}</option>
      <RoleOptions roles={[...sizeRoles, "unit", ...(row.gives === "ignore" ? [row.gives] : [])]} />
    </select>
  );
}

/** Lists the characteristics in an inspection file, each matched to a dimension or a cut. */
export function Inspection({ given }: { given: Upload }): VNode {
  const project = useProject();
  const corrections = useCorrections(true);
  const query = new URLSearchParams([["source", given.name], ...corrections.query]);
  // A new dimension may match a characteristic, so the file is then read again.
  const file = useMemo(() => ({ ...given }), [given, project.model.section("dimensions").size]);
  const { data, error, busy } = useReading<IntakeInspection>(`${project.route}/inspections?${query}`, file);
  const matched = data?.characteristics.filter(({ of }) => of).length ?? 0;
  const isTable = data?.format !== "qif" && data?.format !== "dfq";
  const describe = (row: IntakeRow): VNode =>
    data?.format === "by_characteristic" ? <b>{row.id}</b> : <RowChoice row={row} corrections={corrections} />;
  function record(): void {
    project.editor.write(
      additionsOf(isMap(data?.patch) ? data.patch : {}),
      project.revision,
      t("Measurements from {0}", given.name || t("pasted cells")),
    );
    upload.value = undefined;
    go(project.url("measurements"));
  }
  return (
    <>
      <div class="inline">
        {isTable && <TablePlace table={data} corrections={corrections} />}
        {isTable && (
          <OptionChoice title={t("Each row is")} name="layout" corrections={corrections} value={data?.format} choices={layouts} />
        )}
        <OptionChoice
          title={t("Units, if it names none")}
          name="units"
          corrections={corrections}
          choices={[
            ["", t("the project's")],
            ["mm", words("mm")],
            ["in", words("in")],
            ["um", words("µm")],
            ["m", t("metres")],
          ]}
        />
        <label title={t("The full width of the gauge's error, for the lengths in this file")}>
          {t("Gauge accuracy, {0}", words(project.units))}
          <input
            inputMode="decimal"
            size={8}
            autocomplete="off"
            defaultValue={corrections.option("accuracy")}
            onChange={(event) => corrections.set("accuracy", event.currentTarget.value.trim())}
          />
        </label>
        <span class="wide" />
        <button type="button" class="primary" disabled={!data?.patch || busy || !project.mayRecord} onClick={record}>
          {t("Record {0, plural, one {# characteristic} other {# characteristics}}", matched)}
        </button>
      </div>
      <Failure error={error} />
      {data && <FileRemarks remarks={data} answer={corrections.set} />}
      {data && data.characteristics.length > 0 && matched === 0 && (
        <Unmatched characteristics={data.characteristics} source={given.name || t("pasted cells")} />
      )}
      <MeasurableOptions />
      {Boolean(data?.characteristics.length) && (
        <table class="list indices matches">
          <thead>
            <tr>
              <th>{t("Characteristic")}</th>
              <th>{t("Dimension or cut")}</th>
              <th class="right">{t("Parts|count")}</th>
              <th class="right">{t("Mean")}</th>
              <th class="right">{t("Deviation")}</th>
              <IndexHeadings />
            </tr>
          </thead>
          <tbody>
            {data?.characteristics.map((each) => (
              <Row key={each.name} each={each} match={(of) => corrections.set("match", `${each.name}=${of}`)} />
            ))}
          </tbody>
        </table>
      )}
      {data && data.rows.length > 0 && <TableReading table={data} roles={roles} corrections={corrections} describe={describe} />}
    </>
  );
}
