import { signal } from "@preact/signals";
import { readStored, store } from "../state/storage";

const storageKey = "tolchain.panel-folded";

/** In a window that is narrower than this, in pixels, the panel starts folded. */
const roomForPanel = 1000;

const folded = signal(readStored<boolean>(localStorage, storageKey) ?? innerWidth < roomForPanel);

/** Reports whether the panel at the right is folded away. The browser remembers that for all projects. */
export function isPanelFolded(): boolean {
  return folded.value;
}

export function togglePanel(): void {
  folded.value = !folded.value;
  store(localStorage, storageKey, folded.value);
}
