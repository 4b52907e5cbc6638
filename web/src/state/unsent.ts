import { computed, type Signal, signal } from "@preact/signals";
import type { Fields } from "../api/types";
import { own } from "./model";
import { readStored, store } from "./storage";
import type { Edit } from "./write";

/** Holds the last row of a section's grid, until it is enough to be an entry. */
export interface PartialRow {
  section: string;
  fields: Fields;
}

/** Holds the first of two cells that are stored together, such as From and To, until the second has been typed. */
export interface Half {
  edit: Edit;
  partner: string;
  base: number;
}

/** A fragment has been typed into a grid, and is not yet enough to be written. */
export type Fragment = PartialRow | Half;

/** Returns the key of a fragment's place. A fragment replaces the one that has its key. */
export function fragmentKey(fragment: Fragment): string {
  return "section" in fragment ? `row ${fragment.section}` : `half ${fragment.edit.path}`;
}

/** Holds a user's fragments in one line. It outlasts a reload of the tab. Change it through UndoHistory, so that Ctrl+Z knows of it. */
export class Unsent {
  private readonly fragments: Signal<Record<string, Fragment>>;
  private readonly allHalves = computed((): Half[] => Object.values(this.fragments.value).filter((fragment) => "partner" in fragment));

  constructor(private readonly storageKey: string) {
    this.fragments = signal(readStored<Record<string, Fragment>>(sessionStorage, storageKey) ?? {});
  }

  find(key: string): Fragment | undefined {
    return own(this.fragments.value, key);
  }

  row(section: string): PartialRow | undefined {
    return Object.values(this.fragments.value)
      .filter((fragment) => "section" in fragment)
      .find((row) => row.section === section);
  }

  get halves(): readonly Half[] {
    return this.allHalves.value;
  }

  put(fragment: Fragment): void {
    this.save({ ...this.fragments.value, [fragmentKey(fragment)]: fragment });
  }

  drop(fragment: Fragment): void {
    const rest = { ...this.fragments.value };
    delete rest[fragmentKey(fragment)];
    this.save(rest);
  }

  private save(fragments: Record<string, Fragment>): void {
    this.fragments.value = fragments;
    store(sessionStorage, this.storageKey, fragments);
  }
}
