/** An Offer holds the names that could complete the mention before the cursor. */
export interface Offer {
  /** The mention's name starts here, just after its @. */
  start: number;
  names: string[];
}

const mostOffered = 6;

/** Returns the names of which some word starts with what follows the last @ of a text. The @ of an address offers none. */
export function offerFor(beforeCursor: string, names: readonly string[]): Offer | undefined {
  const typed = /(?<![\p{L}\p{N}_])@([^@\s][^@\n]*)?$/u.exec(beforeCursor);
  if (!typed) return undefined;
  const begun = (typed[1] ?? "").toLowerCase();
  const fitting = names.filter((name) => ` ${name.toLowerCase()}`.includes(` ${begun}`));
  return fitting.length > 0 ? { start: typed.index + 1, names: fitting.slice(0, mostOffered) } : undefined;
}
