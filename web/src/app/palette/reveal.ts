import { split } from "../../state/model";

/** The screen has this long to arrive, in milliseconds, since it may be loaded on demand. */
const patience = 2000;

function rowWhere(condition: string, path: string): HTMLElement | null {
  return document.querySelector(`main .grid tr[data-path${condition}"${CSS.escape(path)}"]`);
}

/**
 * Puts the cursor in the row of an entry, once the screen shows it. A grid draws only the rows in view, so it is first scrolled
 * to the entry's place in its section. This gives up if the screen has no such row, or as soon as the user does something else.
 */
export function revealRow(path: string, place: number): void {
  const interrupted = new AbortController();
  const ended = AbortSignal.any([interrupted.signal, AbortSignal.timeout(patience)]);
  for (const type of ["keydown", "pointerdown", "wheel"])
    addEventListener(type, () => interrupted.abort(), { capture: true, signal: ended });
  let scrolled = false;
  const look = (): void => {
    if (ended.aborted) return;
    const row = rowWhere("=", path);
    if (row) {
      row.firstElementChild?.dispatchEvent(new MouseEvent("mousedown", { bubbles: true }));
      row.closest("table")?.focus({ preventScroll: true });
      return;
    }
    const sibling = scrolled ? null : rowWhere("^=", `${split(path)[0]}/`);
    if (sibling) {
      sibling.closest(".grid")?.scrollTo({ top: (place - 2) * sibling.offsetHeight });
      scrolled = true;
    }
    requestAnimationFrame(look);
  };
  requestAnimationFrame(look);
}
