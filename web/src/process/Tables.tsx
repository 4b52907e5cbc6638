import type { VNode } from "preact";
import { text } from "../format";
import { type Column, choice, list, map } from "../grid/column";
import { Grid } from "../grid/Grid";
import { Section, Tabs } from "../parts/Page";
import { type Project, useProject } from "../state/project";
import { parameter } from "../state/router";
import { costColumns, defaulted, id as idColumn, name, note, surfaceColumns } from "../views/columns";
import { usualGrades } from "./Plans";

interface Props {
  id: string;
  direction: string;
}

function shared(project: Project, { id, direction }: Props): Record<"id" | "surface" | "tolerance" | "method", Column> {
  const part = `${text(project.model.get(`processes/${id}`)?.part)}.`;
  const named = (): string[] =>
    project.model.surfaces().flatMap((surface) => (surface.startsWith(part) ? [surface.slice(part.length)] : []));
  const help = direction === "radial" ? "How far the new axis may lie from the datum's" : "A full width, as 0.2, ±0.1 or IT8";
  return {
    id: { ...idColumn, width: 64 },
    surface: { title: "Surface", width: 74, grow: 1, options: named },
    tolerance: {
      title: direction === "radial" ? "Axis shift" : "Tolerance",
      field: "tolerance",
      width: 84,
      right: true,
      help: direction.startsWith("about_") ? "A rise over a length, as 0.06/40" : help,
    },
    method: {
      title: "Method",
      field: "method",
      width: 108,
      ...choice(...new Set([...usualGrades.keys(), ...project.model.ids("methods")])),
      help: "Gives its usual IT grade where there is no tolerance",
    },
  };
}

export function Cuts(props: Props): VNode {
  const project = useProject();
  const { id, surface, tolerance, method } = shared(project, props);
  const section = `processes/${props.id}/cuts`;
  const tab = parameter("columns") ?? "Cuts";
  const angular = props.direction.startsWith("about_");
  const { distribution, sigmaLevel } = defaulted(project);
  const number = { width: 50, right: true };
  const main: Column[] = [
    { title: "Op", field: "op", ...number },
    { title: "Step", field: "step", ...number },
    { ...surface, field: "surface" },
    { ...surface, title: "Datum", field: "datum" },
    tolerance,
    ...(angular ? [] : [method, { title: "Min stock", field: "min_stock", width: 78, right: true }]),
    { ...name, width: 80 },
  ];
  const details: Column[] = [
    { title: "Allowed datums", field: "datums", width: 120, grow: 1, ...list, help: "The surfaces that it could be cut from, as A; B" },
    ...(props.direction === "radial"
      ? [
          { title: "Ø tolerance", field: "diameter_tolerance", width: 88, right: true, help: "Of the diameter that it makes" },
          { title: "Form error", field: "form_error", width: 84, right: true, help: "Of the surface that it makes" },
        ]
      : []),
    distribution,
    sigmaLevel,
    note,
  ];
  const place = (path: string): number => Number(project.editor.entry(path)?.op ?? 0) * 1e7 + Number(project.editor.entry(path)?.step ?? 0);
  return (
    <Section
      title="Operations"
      tools={
        <Tabs
          label="Columns"
          current={tab}
          tabs={["Cuts", "Details", "Cost"].map((key) => [key, `${project.url("process", props.id)}?columns=${key}`])}
        />
      }
    >
      <Grid
        key={tab}
        label="Cuts"
        rows={project.editor.paths(section).sort((a, b) => place(a) - place(b))}
        columns={[id, ...(tab === "Details" ? details : tab === "Cost" ? costColumns : main)]}
        adds={{
          section,
          noun: "cut",
          prefix: "S",
          complete: (cut) => Boolean(cut.op && cut.surface && cut.datum && (cut.tolerance || cut.method)),
        }}
      />
    </Section>
  );
}

export function Blank(props: Props): VNode {
  const project = useProject();
  const { id, surface, tolerance, method } = shared(project, props);
  const section = `processes/${props.id}/blank`;
  const part = text(project.model.get(`processes/${props.id}`)?.part);
  const bySurface = { width: 160, grow: 1, ...map };
  return (
    <>
      <Section title="Blank" lead="A surface that the blank lacks is cut from solid.">
        <Grid
          label="Blank"
          rows={project.editor.paths(section)}
          columns={[
            id,
            { ...surface, title: "From", field: "from" },
            { ...surface, title: "To", field: "to" },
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
          label="Surfaces of the blank"
          rows={[`processes/${props.id}`]}
          columns={[
            {
              title: "Form errors of the blank",
              field: "form_errors",
              ...bySurface,
              help: "Each adds to any cut from that rough surface, as A: 0.2",
            },
            ...(props.direction === "radial"
              ? [{ title: "Diameter tolerances of the blank", field: "diameter_tolerances", ...bySurface, help: "As rim: 1; bore: IT14" }]
              : []),
          ]}
        />
      </Section>
      <Section title={`Surfaces of ${part}`}>
        <Grid label="Surfaces" rows={[`parts/${part}`]} columns={surfaceColumns} />
      </Section>
    </>
  );
}
