/** Holds what a fitter has typed, by the id of a link or of a requirement. */
export type Typed = Record<string, string>;

/** Reads a decimal number with a point or a comma. It returns undefined for anything else, such as a serial that was scanned by mistake. */
export function numberOf(text: string): number | undefined {
  const plain = text.trim().replace(",", ".").replace("−", "-");
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : undefined;
}

export function isMistyped(text: string): boolean {
  return text.trim() !== "" && numberOf(text) === undefined;
}

/** Returns the numbers among some texts. */
export function numbersOf(typed: Typed): Record<string, number> {
  return Object.fromEntries(
    Object.entries(typed).flatMap(([id, text]) => {
      const value = numberOf(text);
      return value === undefined ? [] : [[id, value]];
    }),
  );
}
