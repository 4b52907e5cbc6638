import type { VNode } from "preact";
import type { IntakeCharacteristic } from "../../api/types";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { freeIds } from "../../ui/grid/paste";

/** Reports whether the file says enough of a characteristic to make a dimension of it: it is a length, with both its limits. */
function isWhole({ min, max, unit = "", doubt }: IntakeCharacteristic): boolean {
  return min !== undefined && max !== undefined && ["", "mm", "in"].includes(unit) && !doubt;
}

/** Says what to do with a file of which nothing is matched, and offers to take the dimensions from the file itself. */
export function Unmatched({ characteristics, source }: { characteristics: IntakeCharacteristic[]; source: string }): VNode {
  const project = useProject();
  const whole = characteristics.filter(isWhole);
  function add(): void {
    const freeId = freeIds(project, "dimensions", "d");
    const edits = whole.map(({ name, min, max, unit = "" }) => ({
      path: `dimensions/${freeId()}`,
      value: { name, size: `${min}..${max} ${unit === project.units ? "" : unit}`.trim() },
    }));
    project.editor.write(edits, project.revision, t("Imported {0}", source));
  }
  return (
    <div class="offers">
      <span class="quiet">{t("Values are recorded for a dimension or a cut. Choose one in each row that you want to record.")}</span>
      {whole.length > 0 && !project.readOnly && (
        <button type="button" onClick={add}>
          {t("Add {0, plural, one {# dimension} other {# dimensions}} with the file's limits", whole.length)}
        </button>
      )}
    </div>
  );
}
