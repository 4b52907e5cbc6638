import type { VNode } from "preact";
import type { Fields, Result } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { Entry } from "../../ui/Entry";
import { Section } from "../../ui/Page";
import { featureName, featurePath } from "../geometry/geometry";

/** Reports whether an entry is still as an import assumed it. */
export function isAssumed(fields: Fields | undefined): boolean {
  const stated = fields?.size ?? fields?.controls;
  return fields?.assumed === true && (fields.from && !stated ? true : text(stated) === fields.imported);
}

/** Lists what an import has assumed in a chain, for the user to confirm or to change. */
export function Assumptions({ result }: { result: Result }): VNode | null {
  const project = useProject();
  const placed = Object.keys(result.worst_case?.poses?.at_min ?? {});
  const paths = [
    ...Object.entries(result.links ?? {}).map(([id, { kind }]) => (kind === "control" ? featurePath(id) : `dimensions/${id}`)),
    ...project.editor.paths("mates").filter((path) => placed.includes(text(project.editor.entry(path)?.to).split(".")[0] ?? "")),
  ].filter((path) => isAssumed(project.editor.entry(path)));
  if (paths.length === 0) return null;
  const confirm = (title: string, some: string[]): VNode => (
    <button
      type="button"
      disabled={project.readOnly}
      onClick={() => project.editor.write(some.map((path) => ({ path, field: "assumed", value: null })))}
    >
      {title}
    </button>
  );
  return (
    <Section
      title={t("Assumed")}
      lead={t("The figures rest on these. Confirm each, or change it.")}
      tools={paths.length > 1 && confirm(t("Confirm all"), paths)}
    >
      <table class="list">
        <tbody>
          {paths.map((path) => {
            const { size, controls, from, to } = project.editor.entry(path) ?? {};
            return (
              <tr key={path}>
                <th scope="row" class="wrap">
                  <a href={project.entryUrl(path)}>
                    <Entry path={path} id={controls ? featureName(path) : undefined} />
                  </a>
                </th>
                <td class="wrap">
                  {size || controls ? t("{0}, the general tolerance", text(size ?? controls)) : t("{0} sits on {1}", text(to), text(from))}
                </td>
                <td class="right">{confirm(t("Confirm"), [path])}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </Section>
  );
}
