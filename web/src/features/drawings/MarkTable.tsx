import type { VNode } from "preact";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import type { Column } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { Section } from "../../ui/Page";
import { shortName } from "./drawing";
import { allTargets, captionOf, kindOf, readingOf, targetNamed } from "./targets";

/** Lists the marks of the drawing at a path. */
export function MarkTable({ path, inChain }: { path: string; inChain?: (target: string) => boolean }): VNode | null {
  const project = useProject();
  const rows = project.editor.paths(`${path}/marks`);
  if (rows.length === 0) return null;
  const targetOf = (mark: string): string => text(project.editor.entry(mark)?.of);
  const columns: Column[] = [
    { title: t("No."), field: "label", width: 48 },
    {
      title: t("Name"),
      width: 200,
      grow: 3,
      view: (mark) => (
        <span>
          <a href={project.entryUrl(targetOf(mark))} tabIndex={-1}>
            {captionOf(project, targetOf(mark))}
          </a>{" "}
          <span class="quiet">{kindOf(targetOf(mark))}</span>
        </span>
      ),
    },
    {
      title: t("Size"),
      width: 200,
      grow: 4,
      view: (mark) => {
        const { value, detail, fails } = readingOf(project, targetOf(mark));
        return (
          <span class="figures" title={detail}>
            <span class={fails ? "bad" : undefined}>{value}</span> <span class="quiet">{detail}</span>
          </span>
        );
      },
    },
    {
      title: t("Tied to"),
      field: "of",
      width: 104,
      grow: 1,
      help: t("A dimension or a requirement by its id, a cut as plan.cut, or a feature as part.feature"),
      options: () => allTargets(project).flatMap(({ targets }) => targets.map(shortName)),
      get: (value) => shortName(text(value)) || text(value),
      set: (typed) => (typed ? targetNamed(project, typed) : null),
    },
    { title: t("Note"), field: "note", width: 90, grow: 1 },
  ];
  if (inChain) columns.splice(3, 0, { title: t("Chain|lit"), width: 60, view: (mark) => (inChain(targetOf(mark)) ? "✓" : "") });
  const remover = (mark: string): VNode => {
    const name = t("Remove {0}", captionOf(project, targetOf(mark)));
    return (
      <button type="button" class="flat quiet" tabIndex={-1} aria-label={name} title={name} onClick={() => project.editor.remove(mark)}>
        ×
      </button>
    );
  };
  if (!project.readOnly) columns.push({ title: t("Remove"), width: 72, right: true, view: remover });
  return (
    <Section title={t("Marks")}>
      <Grid label={t("Marks")} columns={columns} rows={rows} />
    </Section>
  );
}
