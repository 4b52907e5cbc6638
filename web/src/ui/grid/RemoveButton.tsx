import type { VNode } from "preact";
import { t } from "../../language/language";
import { split } from "../../state/model";

/** Removes the entry of a row. Tab passes over this button, since the grid has a key for the same. */
export function RemoveButton({ path, onClick }: { path: string; onClick: () => void }): VNode {
  return (
    <button type="button" tabIndex={-1} aria-label={t("Remove {0}", split(path)[1])} title={t("Remove (Ctrl+Delete)")} onClick={onClick}>
      ×
    </button>
  );
}
