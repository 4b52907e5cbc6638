import type { GatewayPickList } from "../../api/types";
import { language, t, words } from "../../language/language";
import { own } from "../../state/model";
import { takeText } from "./words";

/**
 * Writes a user's text as a cell. A spreadsheet would run one that begins like a formula, and would take the zeros from a serial such as 007
 * or make a date of 3-12, so those get an apostrophe, which keeps them text.
 */
function textCell(text: string): string {
  const misread = /^\s*[=+\-@]|^[\t\r]/.test(text) || (/^[\d\s.,:/eE+-]+$/.test(text) && !/^[1-9]\d{0,10}$/.test(text));
  return `"${misread ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

function numberCell(value: number | undefined): string {
  return String(value ?? "").replace(".", language === "ru" ? "," : ".");
}

/** Writes a pick list as CSV, with the separators of the user's language. */
function sheetOf({ parts, requirements, sets, units }: GatewayPickList): string {
  const closed = requirements.filter(({ id }) => units.some(({ takes }) => own(takes, id)));
  const heads = [
    t("Set|of pieces"),
    ...parts.map(({ part }) => part),
    ...requirements.map(({ id, unit }) => t("{0}: least margin", id) + (unit && `, ${words(unit)}`)),
    ...closed.map(({ id }) => t("{0}: at assembly", id)),
    t("No concession yet|pick list"),
  ];
  const rows = units.map(({ margins, takes, undecided = [] }, i) => [
    String(i + 1),
    ...(sets[i] ?? []).map(textCell),
    ...requirements.map(({ id }) => numberCell(own(margins, id))),
    ...closed.map(({ id }) => textCell(takeText(own(takes, id)))),
    textCell(undecided.join(", ")),
  ]);
  const byteOrderMark = "\ufeff"; // Excel needs it to read UTF-8.
  return byteOrderMark + [heads.map(textCell), ...rows].map((cells) => `${cells.join(language === "ru" ? ";" : ",")}\r\n`).join("");
}

export function downloadSheet(name: string, list: GatewayPickList): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([sheetOf(list)], { type: "text/csv" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
