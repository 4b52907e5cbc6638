import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { grouped } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";

const firstRescuers = 30;

interface RescuersProps {
  serials: string[];
  chosen?: string[];
  /** Without this, they are only listed. */
  onChoose?: (serials: string[]) => void;
}

export function Rescuers({ serials, chosen = [], onChoose }: RescuersProps): VNode | null {
  const { main } = useProject();
  const [all, setAll] = useState(false);
  if (serials.length === 0) return null;
  const shown = all ? serials : serials.slice(0, firstRescuers);
  const toggle = (serial: string): void =>
    onChoose?.(chosen.includes(serial) ? chosen.filter((each) => each !== serial) : [...chosen, serial]);
  return (
    <div class="rescuers">
      {shown.map((serial) =>
        onChoose ? (
          <label key={serial} class="beside">
            <input type="checkbox" checked={chosen.includes(serial)} onChange={() => toggle(serial)} />
            <span>{serial}</span>
          </label>
        ) : (
          <a key={serial} href={main.url("pieces", serial)}>
            {serial}
          </a>
        ),
      )}
      {shown.length < serials.length && (
        <button type="button" class="flat" onClick={() => setAll(true)}>
          {t("and {0} more", grouped(serials.length - shown.length))}
        </button>
      )}
      {onChoose && (
        <button type="button" class="flat" onClick={() => onChoose(chosen.length > 0 ? [] : shown)}>
          {chosen.length > 0 ? t("Choose none|pieces") : t("Choose all|pieces")}
        </button>
      )}
    </div>
  );
}
