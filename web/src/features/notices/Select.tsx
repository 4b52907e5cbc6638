import type { VNode } from "preact";
import { useState } from "preact/hooks";

export const languageTitles = { en: "English", ru: "Русский" };

interface Props {
  label: string;
  name: string;
  initial: string;
  /** Gives the title of each value. */
  titles: Record<string, string>;
}

/** Shows a choice that its form reads when it is sent. */
export function Select({ label, name, initial, titles }: Props): VNode {
  const [value, setValue] = useState(initial);
  return (
    <label>
      {label}
      <select name={name} value={value} onChange={(event) => setValue(event.currentTarget.value)}>
        {Object.entries(titles).map(([key, title]) => (
          <option key={key} value={key}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
}
