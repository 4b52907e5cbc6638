import { computed } from "@preact/signals";
import type { TargetedClipboardEvent, TargetedFocusEvent, TargetedKeyboardEvent, TargetedMouseEvent, VNode } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { t, words } from "../../language/language";
import { split } from "../../state/model";
import { isClosed } from "../../state/pins";
import { useProject } from "../../state/project";
import { Cell } from "./Cell";
import { CellEditor } from "./CellEditor";
import type { Column } from "./column";
import { type Cursor, pathOf, withCursorRow } from "./cursor";
import { nameInCell, widthsOf } from "./fit";
import { noteFocusedGrid } from "./focus";
import { noteTitles } from "./labels";
import { rowHeight, rowsInView, scrollToRow, tableStyle } from "./layout";
import { Notes } from "./Notes";
import { type Adds, newRow } from "./newRow";
import { cellsOf } from "./paste";
import { RemoveButton } from "./RemoveButton";
import { afterExit, afterTab, type Exit, type Move, type Run } from "./run";
import { SharedNote } from "./SharedNote";
import { type Seen, Sheet } from "./sheet";

interface Props {
  label: string;
  columns: Column[];
  /** Each row is the path of an entry. */
  rows: string[];
  /** Lets the user add and remove entries. */
  adds?: Adds;
}

interface Editing extends Cursor {
  start: string;
  before: string;
  seen: Seen;
}

/** Gives the rows and the columns by which each key moves the cursor. */
const steps: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-15, 0],
  PageDown: [15, 0],
  Home: [0, -99],
  End: [0, 99],
};

/** Returns how many columns to the right the cursor goes when an edit ends. */
function columnStep(exit: Exit | undefined): number {
  if (exit === "next") return 1;
  return exit === "previous" ? -1 : 0;
}

/** Shows a table of entries with the habits of a spreadsheet. */
export function Grid(props: Props): VNode {
  const { label, columns, rows: entries, adds: allowed } = props;
  const project = useProject();
  const adds = allowed && project.mayEdit(allowed.section) && !isClosed(project.model, allowed.section) ? allowed : undefined;
  const activeId = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const table = useRef<HTMLTableElement>(null);
  const run = useRef<Run | undefined>(undefined);
  const [scrolled, setScrolled] = useState(0);
  const [cursor, setCursor] = useState<Cursor>();
  const [editing, setEditing] = useState<Editing>();
  const [focused, setFocused] = useState(false);
  const [refusal, setRefusal] = useState("");
  const wanted = cursor && pathOf(project, cursor);
  const listed = cursor && wanted && wanted !== newRow && focused ? withCursorRow(entries, wanted, cursor.row) : entries;
  const rows = adds ? [...listed, newRow] : listed;
  const unlisted = listed === entries ? undefined : wanted;
  // While the props stay, so does the sheet, and a move of the cursor draws only the cells that it leaves and enters.
  const sheet = useMemo(
    () => new Sheet(project, adds, (entry) => entry === unlisted && !project.editor.entry(entry)),
    [props, project, adds, unlisted],
  );
  const rowOf = (at: Cursor): number => {
    const found = rows.indexOf(pathOf(project, at));
    return found >= 0 ? found : Math.min(at.row, rows.length - 1);
  };
  const row = cursor ? rowOf(cursor) : -1;
  const path = rows[row];
  const column = cursor && columns[cursor.column];

  useLayoutEffect(() => {
    const view = scroller.current;
    if (!view || !cursor) return;
    scrollToRow(view, row);
    document.getElementById(activeId)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [cursor]);

  useLayoutEffect(() => {
    if (!path || !column || !focused) return;
    project.presence.visit(`${path}/${column.field ?? ""}`);
    if (path !== newRow) project.select(path);
    noteFocusedGrid(table.current);
  }, [cursor, path, focused]);

  noteTitles(entries[0] ?? `${adds?.section}/${newRow}`, columns);

  // The first of a pair of cells waits for as long as the cursor is in that pair.
  const pairRow = focused && column?.pair ? path : undefined;
  useLayoutEffect(() => (pairRow ? () => sheet.settle(pairRow) : undefined), [pairRow]);

  function moveTo(toRow: number, toColumn: number, among: string[] = rows): void {
    const next = Math.min(Math.max(toRow, 0), among.length - 1);
    const within = Math.min(Math.max(toColumn, 0), columns.length - 1);
    setCursor({ path: among[next] ?? "", revision: project.revision, row: next, column: within });
    setRefusal("");
    run.current = undefined;
  }

  function go(move: Move, among: string[] = rows): void {
    moveTo(move.row, move.column, among);
    run.current = move.run;
  }

  /** Reports whether the cell under the cursor has not been loaded. It then asks again, and tells the user. */
  function mustWait(): boolean {
    if (!path || !column || !sheet.isUnloaded(path, column)) return false;
    void project.lists.load(path);
    setRefusal(t("This list is still being loaded. Try again in a moment."));
    return true;
  }

  function begin(start?: string): void {
    if (mustWait()) return;
    if (start && column && !column.field) setRefusal(t("{0} is worked out, and cannot be typed in.", column.title));
    if (path && column && sheet.mayEdit(path) && sheet.isLocked(path, column))
      setRefusal(t("This row is shared, and cannot be changed here."));
    if (!cursor || !path || !column || !sheet.editable(path, column)) return;
    const before = sheet.text(path, column);
    setEditing({ path, revision: project.revision, row, column: cursor.column, start: start ?? before, before, seen: sheet.see(path) });
  }

  function finish(at: Editing, typed: string | null, exit?: Exit): void {
    const edited = columns[at.column];
    const beside = columns[at.column + columnStep(exit)];
    const partnerIsNext = edited?.pair !== undefined && beside?.field === edited.pair;
    const changed = edited && typed !== null && typed !== at.before;
    const landed = changed ? sheet.commit(at.seen, edited, typed, partnerIsNext) : pathOf(project, at);
    setEditing(undefined);
    if (!exit) return;
    table.current?.focus({ preventScroll: true });
    const added = at.path === newRow && landed !== newRow;
    const among = added ? [...listed, landed, newRow] : rows;
    const from = among.includes(landed) ? among.indexOf(landed) : at.row;
    const position = { row: from, column: at.column, lastRow: among.length - 1, lastColumn: columns.length - 1 };
    // An entry that is not complete is filled in to the right, and the next one starts with its id.
    const down = exit === "enter" || exit === "down";
    if (down && added) moveTo(position.lastRow, 0, among);
    else go(afterExit(down && landed === newRow ? "next" : exit, position, run.current, added), among);
  }

  function remove(entry: string): void {
    if (sheet.isPinned(entry)) {
      setRefusal(t("This row is shared, and cannot be changed here."));
      return;
    }
    sheet.discard(entry);
    if (entry === newRow) return;
    project.editor.remove(entry);
    if (entry === path) moveTo(row + 1, cursor?.column ?? 0);
  }

  function onFocusOut({ currentTarget, relatedTarget }: TargetedFocusEvent<HTMLDivElement>): void {
    const stays = relatedTarget instanceof Node && currentTarget.contains(relatedTarget);
    if (!stays && document.hasFocus()) setFocused(false);
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLTableElement>): void {
    if (!cursor || !path || !column || event.target !== event.currentTarget) return;
    const command = (event.ctrlKey || event.metaKey) && !event.altKey;
    const position = { row, column: cursor.column, lastRow: rows.length - 1, lastColumn: columns.length - 1 };
    const tabbed = event.key === "Tab" && afterTab(position, run.current, event.shiftKey);
    const step = steps[event.key];
    if (step) moveTo(row + step[0] * (command ? rows.length : 1), cursor.column + step[1]);
    else if (tabbed) go(tabbed);
    else if (event.key === "Enter" && !sheet.editable(path, column)) document.getElementById(activeId)?.querySelector("a")?.click();
    else if (event.key === "Enter" || event.key === "F2") begin();
    else if (event.key === "Delete" && command && adds) remove(path);
    else if (event.key === "Delete" || event.key === "Backspace") {
      if (sheet.editable(path, column) && sheet.text(path, column) && !mustWait()) sheet.commit(sheet.see(path), column, "");
    } else if ([...event.key].length === 1 && !command) begin(event.key);
    else return;
    event.preventDefault();
  }

  function onMouseDown(event: TargetedMouseEvent<HTMLTableElement>): void {
    const cell =
      event.target instanceof Element && !event.target.closest("a, button") ? event.target.closest<HTMLElement>("[data-column]") : null;
    if (cell) moveTo(Number(cell.parentElement?.dataset.row), Number(cell.dataset.column));
  }

  function onPaste(event: TargetedClipboardEvent<HTMLDivElement>): void {
    if (!cursor || editing) return;
    event.preventDefault();
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    if (path && column?.block && sheet.editable(path, column)) {
      setRefusal(sheet.pasteBlock(path, column.block(pasted)));
      return;
    }
    const cells = cellsOf(pasted);
    if (cells.length === 1 && cells[0]?.length === 1) {
      begin(cells[0][0]);
      return;
    }
    if (!sheet.mayEdit(path ?? "") || (path && sheet.isRemoved(path))) return;
    setRefusal(sheet.paste(cells, columns.slice(cursor.column), listed.slice(row)));
  }

  function onCopy(event: TargetedClipboardEvent<HTMLDivElement>): void {
    if (!path || !column || editing || mustWait()) return;
    event.preventDefault();
    event.clipboardData?.setData(
      "text/plain",
      column.field ? sheet.text(path, column) : (document.getElementById(activeId)?.textContent ?? ""),
    );
  }

  const { first, shown } = rowsInView(rows, scrolled);
  const widths = useMemo(() => computed(() => widthsOf(project, sheet, columns, listed)), [sheet, listed]).value;
  const edited = editing && columns[editing.column];
  const heading = editing && table.current?.rows[0]?.cells[editing.column];
  return (
    <>
      <div
        class="grid"
        ref={scroller}
        onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
        onPaste={onPaste}
        onCopy={onCopy}
        onFocusIn={() => setFocused(true)}
        onFocusOut={onFocusOut}
      >
        <table
          ref={table}
          // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table is the element that ARIA gives for a grid
          role="grid"
          tabIndex={0}
          aria-label={label}
          aria-rowcount={rows.length + 1}
          aria-activedescendant={row >= first && row < first + shown.length ? activeId : undefined}
          style={tableStyle(columns, widths, adds !== undefined)}
          onFocus={() => cursor || setCursor((now) => now ?? { path: rows[0] ?? "", revision: project.revision, row: 0, column: 0 })}
          onKeyDown={onKeyDown}
          onMouseDown={onMouseDown}
          onDblClick={() => begin()}
        >
          <thead>
            <tr>
              {columns.map((each) => (
                <th key={each.title} class={each.right ? "right" : undefined} title={each.help}>
                  {each.field === "id" && shown.some((entry) => nameInCell(project, columns, each, entry)) ? t("Name and id") : each.title}
                </th>
              ))}
              {adds && <td />}
            </tr>
          </thead>
          <tbody style={{ paddingTop: `${first * rowHeight}px`, height: `${rows.length * rowHeight}px` }}>
            {shown.map((entry, i) => (
              <tr
                key={entry}
                data-row={first + i}
                data-path={entry}
                aria-rowindex={first + i + 2}
                class={sheet.isRemoved(entry) ? "removed" : undefined}
              >
                {columns.map((each, k) => (
                  <Cell
                    key={each.title}
                    id={first + i === row && k === cursor?.column ? activeId : undefined}
                    sheet={sheet}
                    path={entry}
                    column={each}
                    index={k}
                    name={nameInCell(project, columns, each, entry)}
                    prompt={k === 0 ? `+ ${words(adds?.noun ?? "")}` : undefined}
                  />
                ))}
                {adds && (
                  <td class="actions">
                    {entry !== newRow && project.editor.entry(entry) && !sheet.isPinned(entry) && (
                      <RemoveButton path={entry} onClick={() => remove(entry)} />
                    )}
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
        {editing && edited && (
          <CellEditor
            key={`${editing.path} ${editing.column}`}
            column={edited}
            label={t(
              "{0} of {1}|cell",
              edited.title,
              editing.path === newRow ? t("the new {0}", words(adds?.noun ?? "")) : split(editing.path)[1],
            )}
            start={editing.start}
            box={{ left: heading?.offsetLeft ?? 0, top: (rowOf(editing) + 1) * rowHeight, width: Math.max(heading?.offsetWidth ?? 0, 130) }}
            trial={(typed) => sheet.trial(editing.seen, edited, typed)}
            done={(typed, exit) => finish(editing, typed, exit)}
          />
        )}
      </div>
      <Notes sheet={sheet} columns={columns} rows={listed} current={focused ? path : undefined} refusal={refusal} />
      <SharedNote rows={listed} current={path} />
    </>
  );
}
