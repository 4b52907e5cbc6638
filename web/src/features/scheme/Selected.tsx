import type { VNode } from "preact";
import type { SchemeScheme } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { split } from "../../state/model";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import { Grid } from "../../ui/grid/Grid";
import { id as idColumn, name, note } from "../../ui/grid/sharedColumns";
import { markBase, movePart, withHolders } from "./membership";

/** Offers the edits of the selected part or subassembly. The scheme may be some revisions behind the model. */
export function Selected({ path, scheme }: { path: string; scheme: SchemeScheme }): VNode | null {
  const project = useProject();
  const { editor, trail, readOnly } = project;
  const [section, id] = split(path);
  const pathThen = trail.trace(path, scheme.revision);
  const assembly = scheme.assemblies.find(({ members }) => members.some((member) => member.path === pathThen));
  if (!assembly) return null;
  const all = new Map(editor.paths("subassemblies").map((each) => [split(each)[1], editor.entry(each) ?? {}]));
  const holder = assembly.id ? split(trail.follow(`subassemblies/${assembly.id}`, scheme.revision))[1] : "";
  const isPart = section === "parts";
  const part = isPart ? id : scheme.assemblies.find((each) => each.id === id)?.base_part;
  const member = assembly.members.find((each) => each.path === pathThen);
  const isMarked = member?.level === 1 && !member.loose && !assembly.assumed;
  function move(to: string): void {
    editor.write(isPart ? movePart(all, id, to) : [{ path, field: "within", value: to || null }]);
  }
  return (
    <div class="stack">
      <div class="inline">
        <label class="beside">
          {t("{0} belongs to", nameAndId(project.model, path))}
          <select value={holder} disabled={readOnly} onChange={(event) => move(event.currentTarget.value)}>
            <option value="">{t("the product")}</option>
            {[...all]
              .filter(([other]) => isPart || !withHolders(all, other).has(id))
              .map(([other, fields]) => (
                <option key={other} value={other}>
                  {text(fields.name) || other}
                </option>
              ))}
          </select>
        </label>
        <button
          type="button"
          disabled={readOnly || !part}
          onClick={() => editor.write(markBase(all, holder, isMarked ? null : (part ?? null)))}
        >
          {isMarked ? t("Unmark it as the base") : t("Make it the base")}
        </button>
      </div>
      {isPart && <Grid label={t("The selected part")} rows={[path]} columns={[idColumn, name, note]} />}
    </div>
  );
}
