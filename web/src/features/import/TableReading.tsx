import type { ComponentChildren, VNode } from "preact";
import type { IntakeRole, IntakeRow, IntakeStackup } from "../../api/types";
import { t, words } from "../../language/language";
import { translateServerMessage } from "../../language/server";
import type { Corrections } from "./corrections";

type Table = Pick<IntakeStackup, "sheets" | "sheet" | "header" | "columns" | "rows">;

const roleTitles: Record<IntakeRole, string> = {
  ignore: t("Not read"),
  name: t("Name"),
  note: t("Note"),
  nominal: t("Nominal or size"),
  increasing: t("Nominal, added"),
  decreasing: t("Nominal, subtracted"),
  tolerance: t("± tolerance"),
  width: t("Whole tolerance"),
  middle: t("Middle deviation"),
  plus: t("Plus"),
  minus: t("Minus, unsigned"),
  upper: t("Upper deviation"),
  lower: t("Lower deviation"),
  max: t("Max"),
  min: t("Min"),
  lmc: "LMC",
  mmc: "MMC",
  fit: t("Class, as H7"),
  direction: t("Direction|sign"),
  sensitivity: t("Sensitivity"),
  quantity: t("Quantity"),
  unit: t("Unit"),
  distribution: t("Distribution"),
  cp: "Cp",
  cpk: "Cpk",
  sigma_level: t("Sigma level"),
  value: t("Measured value"),
  deviation: t("Value less nominal"),
  serial: t("Serial"),
  time: t("Date or time"),
  subgroup: t("Subgroup"),
};

/** These roles give a part of a size, in any kind of table. */
export const sizeRoles: IntakeRole[] = [
  "nominal",
  "tolerance",
  "width",
  "plus",
  "minus",
  "upper",
  "lower",
  "max",
  "min",
  "lmc",
  "mmc",
  "fit",
];

export function RoleOptions({ roles }: { roles: IntakeRole[] }): VNode {
  return (
    <>
      {roles.map((role) => (
        <option key={role} value={role}>
          {roleTitles[role]}
        </option>
      ))}
    </>
  );
}

interface ChoiceProps {
  title: string;
  name: string;
  corrections: Corrections;
  /** The value is shown until the user chooses one. */
  value?: string;
  choices: [value: string, title: string][];
}

export function OptionChoice({ title, name, corrections, value = "", choices }: ChoiceProps): VNode {
  return (
    <label>
      {title}
      <select value={corrections.option(name) || value} onChange={(event) => corrections.set(name, event.currentTarget.value)}>
        {choices.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** Lets the user choose a workbook's sheet, and the row of the headings. */
export function TablePlace({ table, corrections }: { table: Table | undefined; corrections: Corrections }): VNode {
  const sheets = table?.sheets ?? [];
  return (
    <>
      {sheets.length > 1 && (
        <OptionChoice
          title={t("Sheet")}
          name="sheet"
          corrections={corrections}
          value={table?.sheet}
          choices={sheets.map((name) => [name, name])}
        />
      )}
      <label title={t("−1 if there are none")}>
        {t("Headings in row")}
        <input
          type="number"
          min={-1}
          placeholder={String(table?.header || "")}
          value={corrections.option("header")}
          onInput={(event) => corrections.set("header", event.currentTarget.value)}
        />
      </label>
    </>
  );
}

interface Props {
  table: Table;
  roles: IntakeRole[];
  corrections: Corrections;
  /** Says what a row that is read gives. */
  describe: (row: IntakeRow) => ComponentChildren;
}

function Outcome({ row, describe }: { row: IntakeRow; describe: Props["describe"] }): VNode {
  if (row.error)
    return (
      <b class="bad" title={translateServerMessage(row.error, row.error_coded)}>
        {t("✕ cannot be read")}
      </b>
    );
  if (row.skipped) return <i>{translateServerMessage(row.skipped, row.skipped_coded)}</i>;
  return <>{describe(row)}</>;
}

/** Shows a table as it is read. Each column's role can be changed, and each row taken in or out. */
export function TableReading({ table, roles, corrections, describe }: Props): VNode {
  return (
    <>
      <div class="heading">
        <h2>{t("How it is read")}</h2>
        <div class="beside">
          {corrections.changed && (
            <button type="button" onClick={corrections.reset}>
              {t("Undo my corrections")}
            </button>
          )}
          <OptionChoice
            title={t("Tolerances in")}
            name="tolerance_units"
            corrections={corrections}
            choices={[
              ["", t("as in the sheet")],
              ["same", t("the unit of the sizes")],
              ["um", words("µm")],
              ["thou", t("0.001 in")],
            ]}
          />
        </div>
      </div>
      <div class="preview">
        <table class="list">
          <thead>
            <tr>
              <th>{t("Row")}</th>
              <th class="read">{t("Read as")}</th>
              {table.columns.map(({ letter, heading, role }) => (
                <th key={letter} class={role === "ignore" ? "unread" : undefined}>
                  <label>
                    <span title={heading}>{`${letter} ${heading}`}</span>
                    <select value={role} onChange={(event) => corrections.set("column", `${letter}=${event.currentTarget.value}`)}>
                      <RoleOptions roles={roles} />
                    </select>
                  </label>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.map((row) => (
              <tr key={row.row} class={row.skipped ? "quiet" : undefined}>
                <td class="taken">
                  <label>
                    <input
                      type="checkbox"
                      aria-label={t("Read row {0}", row.row)}
                      checked={
                        corrections.query.has("row", `${row.row}=in`) || (!row.skipped && !corrections.query.has("row", `${row.row}=out`))
                      }
                      onChange={(event) => corrections.set("row", `${row.row}=${event.currentTarget.checked ? "in" : "out"}`)}
                    />
                    {row.row}
                  </label>
                </td>
                <td class="read">
                  <Outcome row={row} describe={describe} />
                </td>
                {table.columns.map(({ letter, role }, i) => (
                  <td key={letter} class={role === "ignore" ? "quiet" : undefined}>
                    {row.cells[i]?.slice(0, 40)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
