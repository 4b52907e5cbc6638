import type { VNode } from "preact";
import type { Result } from "../../api/types";
import { text } from "../../figures/format";
import { rich, t } from "../../language/language";
import { useProject } from "../../state/project";
import { Notice } from "../../ui/Page";

/** The solver gives a warning with this code when a gap or an angle is below zero at its nominals. */
export const reversedCode = "path.reversed";

/** Reports whether a requirement's two surfaces may have been picked in the wrong order. */
export function looksReversed({ warnings_coded = [] }: Result): boolean {
  return warnings_coded.some(({ code }) => code === reversedCode);
}

/** Offers to swap a requirement's surfaces. It stands in place of the remedies, which would turn the gap into an overlap. */
export function Reversal({ path, onMeant }: { path: string; onMeant: () => void }): VNode {
  const project = useProject();
  const { from = null, to = null } = project.model.get(path) ?? {};
  function swap(): void {
    project.editor.write([
      { path, field: "from", value: to },
      { path, field: "to", value: from },
    ]);
  }
  return (
    <Notice kind="fail">
      {rich(
        "From and To look swapped: {0} lies before {1}, so the nominal is negative. If they are, a size that makes this pass would make the parts overlap.",
        <b>{text(to)}</b>,
        <b>{text(from)}</b>,
      )}
      <span class="buttons">
        <button type="button" class="primary" disabled={project.readOnly} hidden={project.isShared} onClick={swap}>
          {t("Swap them")}
        </button>
        <button type="button" onClick={onMeant}>
          {t("The order is right: the parts overlap now")}
        </button>
      </span>
    </Notice>
  );
}
