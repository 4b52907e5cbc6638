import type { VNode } from "preact";
import { t } from "../../language/language";
import { split } from "../../state/model";
import type { Column } from "./column";
import { newRow } from "./newRow";
import type { Sheet } from "./sheet";

interface Props {
  sheet: Sheet;
  columns: Column[];
  rows: string[];
  /** The cursor is in this row, while the grid has the focus. */
  current: string | undefined;
  /** Says why the last key or paste was not taken in whole. */
  refusal: string;
}

function Note({ text, bad, onDiscard }: { text: string; bad?: boolean; onDiscard?: () => void }): VNode {
  return (
    <p class={bad ? "grid-note bad" : "grid-note"} role={bad ? "alert" : "status"}>
      {text}
      {onDiscard && (
        <button type="button" class="flat" onClick={onDiscard}>
          {t("Discard")}
        </button>
      )}
    </p>
  );
}

/** Says, under a grid, what has been typed into it and is not saved, and why. */
export function Notes({ sheet, columns, rows, current, refusal }: Props): VNode {
  const row = sheet.newRow;
  const discardRow = (): void => sheet.discard(newRow);
  const halves = (sheet.hasHalves ? rows : []).flatMap((path) => {
    const half = path === current ? undefined : sheet.halfOf(path);
    const partner = half && columns.find(({ field }) => field === half.partner);
    return partner ? [{ path, title: partner.title }] : [];
  });
  return (
    <>
      {refusal && <Note bad text={refusal} />}
      {row.state === "taken" && <Note bad text={t("The id {0} is taken. Type another in the last row.", row.id)} onDiscard={discardRow} />}
      {(row.state === "partial" || row.state === "ready") && current !== newRow && (
        <Note text={t("The last row is not saved yet. Fill it in, or")} onDiscard={discardRow} />
      )}
      {halves.map(({ path, title }) => (
        <Note key={path} text={t("{0} is not saved until it also has {1}.", split(path)[1], title)} onDiscard={() => sheet.discard(path)} />
      ))}
      {current && sheet.isRemoved(current) && <Note text={t("{0} has been removed.", split(current)[1])} />}
    </>
  );
}
