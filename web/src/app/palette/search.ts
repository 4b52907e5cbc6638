/** Describes what a command is found by. */
export interface Searchable {
  title: string;
  id?: string;
  /** Says what kind of thing it is, or where it belongs. */
  kind: string;
  /** Holds other words that find it, and are not shown. */
  synonyms?: string;
}

/** Makes a text comparable. An id's underscores count as spaces, and Russians often type е for ё. */
function folded(text: string): string {
  return text.toLowerCase().replaceAll("_", " ").replaceAll("ё", "е").trim();
}

interface Indexed<T> {
  item: T;
  names: string[];
  all: string;
}

/** Ranks a match, from 0 for the whole of a name or an id, to 4 for one that needs the kind or a synonym. */
function rankOf(names: string[], query: string, words: string[]): number {
  if (names.includes(query)) return 0;
  if (names.some((name) => name.startsWith(query))) return 1;
  const own = ` ${names.join(" ")}`;
  if (words.every((word) => own.includes(` ${word}`))) return 2;
  return words.every((word) => own.includes(word)) ? 3 : 4;
}

/** Finds items by the words of a query, in any order. It folds their texts once, so that each key costs only one pass. */
export class Index<T extends Searchable> {
  private readonly items: Indexed<T>[];

  constructor(items: T[]) {
    this.items = items.map((item) => {
      const names = [folded(item.title), folded(item.id ?? "")];
      return { item, names, all: `${names.join(" ")} ${folded(`${item.kind} ${item.synonyms ?? ""}`)}` };
    });
  }

  /** Returns the items that hold every word, the best first. Those that match equally well keep their order. */
  find(typed: string): T[] {
    const words = folded(typed).split(/\s+/).filter(Boolean);
    if (words.length === 0) return this.items.map(({ item }) => item);
    const query = words.join(" ");
    const ranks: T[][] = [[], [], [], [], []];
    for (const { item, names, all } of this.items) {
      if (words.every((word) => all.includes(word))) ranks[rankOf(names, query, words)]?.push(item);
    }
    return ranks.flat();
  }
}
