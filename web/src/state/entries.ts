import { signal } from "@preact/signals";

/**
 * Holds entries by their ids, in order. A component that reads them is drawn again when any of them changes.
 * The map changes in place, since one import may add thousands of entries: do not pass it as a prop or keep it in a memo.
 */
export class Entries<T> {
  private held = new Map<string, T>();
  private order?: readonly string[];
  private readonly version = signal(0);

  read(): ReadonlyMap<string, T> {
    void this.version.value;
    return this.held;
  }

  /** Returns the ids, in a list that stays the very same until an entry comes, goes or moves. */
  ids(): readonly string[] {
    const held = this.read();
    this.order ??= [...held.keys()];
    return this.order;
  }

  set(id: string, entry: T): void {
    if (!this.held.has(id)) this.order = undefined;
    this.held.set(id, entry);
    this.notify();
  }

  delete(id: string): void {
    if (!this.held.delete(id)) return;
    this.order = undefined;
    this.notify();
  }

  replace(entries: Iterable<readonly [string, T]>): void {
    this.held = new Map(entries);
    this.order = undefined;
    this.notify();
  }

  private notify(): void {
    this.version.value = this.version.peek() + 1;
  }
}

/** Holds the entries of any number of sections. A section is never dropped, so its readers outlive a new snapshot. */
export class EntriesBySection<T> {
  private readonly sections = new Map<string, Entries<T>>();

  of(name: string): Entries<T> {
    const section = this.sections.get(name) ?? new Entries<T>();
    this.sections.set(name, section);
    return section;
  }

  clear(): void {
    for (const section of this.sections.values()) section.replace([]);
  }
}
