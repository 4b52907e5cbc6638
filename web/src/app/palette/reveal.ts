import { split } from "../../state/model";

/** The screen has this long to arrive, in milliseconds, since it may be loaded on demand. */
const patience = 2000;

function rowWhere(condition: string, path: string): HTMLElement | null {
  return document.querySelector(`main .grid tr[data-path${condition}"${CSS.escape(path)}"]`);
}

/** Makes an attempt in each frame until one succeeds. It gives up after a while, or as soon as the user does something else. */
function keepLooking(attempt: () => boolean): void {
  const interrupted = new AbortController();
  const ended = AbortSignal.any([interrupted.signal, AbortSignal.timeout(patience)]);
  for (const type of ["keydown", "pointerdown", "wheel"])
    addEventListener(type, () => interrupted.abort(), { capture: true, signal: ended });
  const look = (): void => {
    if (!ended.aborted && !attempt()) requestAnimationFrame(look);
  };
  requestAnimationFrame(look);
}

/**
 * Puts the cursor in the row of an entry, once the screen shows it. A grid draws only the rows in view, so it is first scrolled
 * to the entry's place in its section.
 */
export function revealRow(path: string, place: number): void {
  let scrolled = false;
  keepLooking(() => {
    const row = rowWhere("=", path);
    if (row) {
      row.firstElementChild?.dispatchEvent(new MouseEvent("mousedown", { bubbles: true }));
      row.closest("table")?.focus({ preventScroll: true });
      return true;
    }
    const sibling = scrolled ? null : rowWhere("^=", `${split(path)[0]}/`);
    if (sibling) {
      sibling.closest(".grid")?.scrollTo({ top: (place - 2) * sibling.offsetHeight });
      scrolled = true;
    }
    return false;
  });
}

/** Marks a thread on the screen of the comments, given the title of its entry and its place among the threads of that. */
export function revealThread(title: string, place: number): void {
  keepLooking(() => {
    const thread = document.querySelectorAll(`main section[aria-label="${CSS.escape(title)}"] .thread`)[place];
    if (!thread) return false;
    document.querySelector(".thread[aria-current]")?.removeAttribute("aria-current");
    thread.setAttribute("aria-current", "true");
    thread.querySelector("details")?.setAttribute("open", ""); // A resolved thread is folded.
    thread.scrollIntoView({ block: "center" });
    return true;
  });
}
