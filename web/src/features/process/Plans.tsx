import type { VNode } from "preact";
import { usualGrades } from "../../generated/model";
import { t, words } from "../../language/language";
import { split } from "../../state/model";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { Grid } from "../../ui/grid/Grid";
import { direction, id, name, note } from "../../ui/grid/sharedColumns";
import { Section } from "../../ui/Page";
import { NeedsSurfaces } from "./FirstSteps";

/** Lists the plans, and the grades of the machining methods. */
export function Plans(): VNode {
  const project = useProject();
  const parts = (): string[] => [...new Set(project.model.surfaces().map((surface) => surface.split(".")[0] ?? ""))];
  const open = (path: string): VNode => (
    <a href={project.entryUrl(path)} class="figures" tabIndex={-1}>
      <Badge verdict={project.results.of("processes").get(split(path)[1])?.verdict} /> {t("Open|verb")} ›
    </a>
  );
  return (
    <>
      <Section title={t("Plans")} lead={t("One for each part and direction. Type an id and a part in the last row, then open it.")}>
        {parts().length === 0 && !project.readOnly && <NeedsSurfaces />}
        <Grid
          label={t("Plans")}
          rows={project.editor.paths("processes")}
          columns={[
            id,
            { title: t("Part"), field: "part", width: 110, options: parts, refersTo: (part) => `parts/${part}` },
            { ...direction, placeholder: () => "x" },
            name,
            { title: t("Result"), width: 168, view: open },
          ]}
          adds={{ section: "processes", noun: "plan", prefix: "route", complete: ({ part }) => Boolean(part) }}
        />
      </Section>
      <Section title={t("Methods")} lead={t("The grey grades are only a start. Put in what your own shop holds.")}>
        <Grid
          label={t("Methods")}
          rows={[...new Set([...[...usualGrades.keys()].map((key) => `methods/${key}`), ...project.editor.paths("methods")])]}
          columns={[
            { ...id, applies: (path) => Boolean(project.editor.entry(path)), view: (path) => words(split(path)[1]) },
            {
              title: t("IT grade"),
              field: "grade",
              width: 80,
              right: true,
              placeholder: (_, path) => String(usualGrades.get(split(path)[1]) ?? ""),
            },
            note,
          ]}
          adds={{ section: "methods", noun: "method", prefix: "method", complete: ({ grade }) => Boolean(grade) }}
        />
      </Section>
    </>
  );
}
