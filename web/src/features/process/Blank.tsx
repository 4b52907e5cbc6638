import type { VNode } from "preact";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { parameter } from "../../state/router";
import { map } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { costColumns, note, surfaceColumns } from "../../ui/grid/sharedColumns";
import { Section } from "../../ui/Page";
import { type PlanProps, sharedColumns } from "./columns";

export function Blank(props: PlanProps): VNode {
  const project = useProject();
  const { id, surface, tolerance, method } = sharedColumns(project, props);
  const section = `processes/${props.id}/blank`;
  const part = text(project.model.get(`processes/${props.id}`)?.part);
  const bySurface = { width: 160, grow: 1, ...map };
  return (
    <>
      <Section title={t("Blank")} lead={t("A surface that the blank lacks is cut from solid.")}>
        <Grid
          label={t("Blank")}
          rows={project.editor.paths(section)}
          columns={[
            id,
            { ...surface, title: t("From"), field: "from" },
            { ...surface, title: t("To"), field: "to" },
            tolerance,
            ...(props.direction.length === 1 ? [method] : []),
            ...(parameter("columns") === "Cost" ? costColumns : [note]),
          ]}
          adds={{
            section,
            noun: "size",
            prefix: "Z",
            complete: (size) => Boolean(size.from && size.to && (size.tolerance || size.method)),
          }}
        />
        <Grid
          label={t("Surfaces of the blank")}
          rows={[`processes/${props.id}`]}
          columns={[
            {
              title: t("Form errors of the blank"),
              field: "form_errors",
              ...bySurface,
              help: t("Each adds to any cut from that rough surface, as A: 0.2"),
            },
            ...(props.direction === "radial"
              ? [
                  {
                    title: t("Diameter tolerances of the blank"),
                    field: "diameter_tolerances",
                    ...bySurface,
                    help: t("As rim: 1; bore: IT14"),
                  },
                ]
              : []),
          ]}
        />
      </Section>
      <Section title={t("Surfaces of {0}", nameOrId(project.model, `parts/${part}`))}>
        <Grid label={t("Surfaces")} rows={[`parts/${part}`]} columns={surfaceColumns} />
      </Section>
    </>
  );
}
