import type { VNode } from "preact";

// A browser is slow to open a longer list.
const mostSuggestions = 2000;

interface Props {
  id: string;
  values: readonly string[];
  /** Gives the name that is shown beside a value, and by which it can also be found. */
  nameOf?: (value: string) => string;
}

/** Suggests values to each input whose `list` is this id. */
export function Suggestions({ id, values, nameOf }: Props): VNode {
  return (
    <datalist id={id}>
      {values.slice(0, mostSuggestions).map((value) => (
        <option key={value} value={value} label={nameOf?.(value) || undefined} />
      ))}
    </datalist>
  );
}
