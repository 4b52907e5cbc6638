/** Describes a section of the model, as the feature that edits it declares it. */
export interface Section {
  /** The name is the section's key in the model, and in the results if it has any. */
  name: string;
  /** Says whether the section is one entry, as the defaults are, and not a map of entries. */
  single?: boolean;
  /** Lists the keys under which an entry holds other entries, as a plan holds its cuts. */
  holds?: string[];
  /** Says whether formulas name its entries, so that no new entry of any section is given one of their ids. */
  reservesIds?: boolean;
  /** Returns the segments, after the feature's route, of the screen that shows an entry. One that another holds is given that one's id too. */
  link?: (id: string, holder: string) => string[];
}

/** These sections grow with each unit that is made, so the browser's model never holds them. Each has the segments of an entry's screen. */
export const unitSections = new Map<string, (id: string) => string[]>([
  ["builds", (id) => (id ? ["builds", id] : ["builds"])],
  ["concessions", () => ["pieces"]],
]);

/** Answers questions about all the sections that the features declare. */
export class Sections {
  private readonly byName = new Map<string, Section & { route: string }>();

  constructor(features: { route: string; sections?: Section[] }[]) {
    for (const { route, sections = [] } of features) {
      for (const section of sections) {
        if (this.byName.has(section.name)) throw new Error(`two features declare the section ${section.name}`);
        this.byName.set(section.name, { ...section, route });
      }
    }
  }

  isSingle(name: string): boolean {
    return this.byName.get(name)?.single ?? false;
  }

  heldBy(name: string): string[] {
    return this.byName.get(name)?.holds ?? [];
  }

  reservingIds(): string[] {
    return [...this.byName.values()].filter((section) => section.reservesIds).map((section) => section.name);
  }

  /** Returns the segments of the screen that shows an entry, or the entry that holds it. There are none for an unknown section. */
  segmentsOf(path: string): string[] {
    const [name = "", id = "", held = "", heldId = ""] = path.split("/");
    const ofUnit = unitSections.get(name);
    if (ofUnit) return ofUnit(id);
    const inner = heldId && this.heldBy(name).includes(held) && this.byName.get(held);
    if (inner) return [inner.route, ...(inner.link?.(heldId, id) ?? [])];
    const section = this.byName.get(name);
    return section ? [section.route, ...(section.link?.(id, "") ?? [])] : [];
  }
}
