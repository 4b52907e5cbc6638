// A text that lay over another could hide a digit of it. So on a crowded page a mark drops its name, and then its size.

/** Lists how much a mark shows, from the most. The styles read it from the attribute data-shows. */
const levels = ["all", "size", "number"];

function overlaps(a: DOMRect, b: DOMRect): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** Ranks a mark in the choice of room. */
function rankOf(button: HTMLElement): number {
  if (button.parentElement?.classList.contains("selected")) return 0;
  return button.parentElement?.classList.contains("lit") ? 1 : 2;
}

/** Reports whether the text of an arrow is longer than that, so that its size could be taken for that of the next arrow. */
function overhangs(button: HTMLElement): boolean {
  const line = button.parentElement?.querySelector<HTMLElement>(".mark-line.arrow");
  return !!line && button.offsetWidth > line.offsetWidth;
}

function thinOut(page: HTMLElement): void {
  const buttons = [...page.querySelectorAll<HTMLElement>(":scope > .drawing-mark > :is(.mark-size, .mark-balloon)")];
  const measured = levels.map((level) => {
    for (const button of buttons) button.dataset.shows = level;
    return buttons.map((button) => (level === "all" && overhangs(button) ? undefined : button.getBoundingClientRect()));
  });
  const [sheet, view] = [page.getBoundingClientRect(), (page.parentElement ?? page).getBoundingClientRect()];
  const isUncut = ({ left, right, top, bottom }: DOMRect): boolean =>
    left >= Math.min(sheet.left, view.left) &&
    right <= Math.max(sheet.right, view.right) &&
    top >= Math.min(sheet.top, view.top) &&
    bottom <= Math.max(sheet.bottom, view.bottom);
  // Each mark starts with the room of its number, and takes more in its turn.
  const taken = [...(measured.at(-1) ?? [])];
  for (const [i, button] of [...buttons.entries()].sort(([, a], [, b]) => rankOf(a) - rankOf(b))) {
    const isFree = (box: DOMRect | undefined): boolean =>
      !!box && isUncut(box) && taken.every((other, k) => k === i || !other || !overlaps(box, other));
    const level = measured.findIndex((boxes) => isFree(boxes[i]));
    const box = measured[level]?.[i];
    if (!box) continue;
    taken[i] = box;
    button.dataset.shows = levels[level];
  }
}

/** Keeps the texts on a page apart as the marks and the zoom change. It returns the function that stops that. */
export function keepUncrowded(page: HTMLElement): () => void {
  const observer = new MutationObserver(() => thinOut(page));
  observer.observe(page, { subtree: true, childList: true, characterData: true, attributeFilter: ["style", "class"] });
  thinOut(page);
  return () => observer.disconnect();
}
