import type { VNode } from "preact";
import type { Fields, Operation } from "../../api/types";
import { t } from "../../language/language";
import { own, split } from "../../state/model";
import { type Project, useProject } from "../../state/project";
import { parameter } from "../../state/router";
import { Entry } from "../../ui/Entry";
import { type Column, ids } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import type { Adds } from "../../ui/grid/newRow";
import { costColumns, defaulted, name, note } from "../../ui/grid/sharedColumns";
import { Section, Tabs } from "../../ui/Page";
import { isTreatment, type PlanProps, sharedColumns } from "./columns";
import { equipmentColumns } from "./equipment";
import { spreadText, treatmentText } from "./plan";

const tabs = ["Cuts", "Treatments", "Equipment", "Errors", "Details", "Cost"] as const;
const tabTitles = {
  Cuts: t("Cuts"),
  Treatments: t("Treatments"),
  Equipment: t("Equipment"),
  Errors: t("Errors"),
  Details: t("Details"),
  Cost: t("Cost"),
};
type Tab = (typeof tabs)[number];

const order: Column[] = [
  { title: t("Op"), field: "op", width: 50, right: true },
  { title: t("Step"), field: "step", width: 50, right: true },
];

const stepName: Column = { ...name, width: 80, grow: 1 };

function resultOf(project: Project, plan: string, path: string): Operation | undefined {
  return own(project.results.of("processes").get(plan)?.cuts, split(path)[1]);
}

/** Returns some columns that only a cut can be edited in. */
function ofCuts(project: Project, columns: Column[]): Column[] {
  return columns.map((column) => ({ ...column, applies: (path) => !isTreatment(project.editor.entry(path)) }));
}

function cutColumns(project: Project, props: PlanProps): Column[] {
  const { surface, tolerance, method } = sharedColumns(project, props);
  const stocks: Column[] = [
    { title: t("Min stock"), field: "min_stock", width: 78, right: true },
    { title: t("Max stock"), field: "max_stock", width: 78, right: true, help: t("The plan fails if the stock can be greater") },
  ];
  const fromErrors = (_: Fields, path: string): string => {
    const sum = resultOf(project, props.id, path)?.error_sum;
    return sum ? spreadText(sum) : "";
  };
  const kind = (path: string): VNode | undefined => {
    const treatment = resultOf(project, props.id, path)?.treatment;
    return (
      treatment && (
        <a class="spills" href={`${project.url("process", props.id)}?columns=Treatments`} tabIndex={-1}>
          {treatmentText(treatment)}
        </a>
      )
    );
  };
  return [
    ...order,
    { ...surface, field: "surface" },
    ...ofCuts(project, [
      { ...surface, title: t("Datum"), field: "datum", view: kind },
      { ...tolerance, placeholder: fromErrors },
      ...(props.direction.startsWith("about_") ? [] : [method, ...stocks]),
    ]),
    stepName,
  ];
}

function treatmentColumns(project: Project, props: PlanProps): Column[] {
  const { surface } = sharedColumns(project, props);
  const depth = { width: 84, right: true };
  const depths: Column[] = [
    { title: t("Coat"), field: "coat", ...depth, help: t("The thickness of plating or paint, as 0.02..0.04") },
    { title: t("Layer"), field: "layer", ...depth, help: t("The depth of carburising, nitriding or hardening, as 0.8..1") },
    {
      title: t("Remains"),
      field: "remains",
      ...depth,
      help: t("What must be left of the layer in the finished part, as 0.5..1 or >= 0.5"),
    },
    { title: t("Growth"), field: "growth", ...depth, help: t("How far out the heat moves the surface, as 0..0.01. Shrinkage is negative") },
  ];
  const angular = props.direction.startsWith("about_");
  const warps =
    props.direction === "radial" ? t("How far the heat may shift the axis") : t("The full width by which the heat warps the face");
  return [
    ...order,
    { ...surface, field: "surface" },
    ...(angular ? [] : depths),
    { title: t("Distortion"), field: "distortion", ...depth, help: angular ? t("A rise over a length, as 0.06/40") : warps },
    stepName,
  ];
}

function errorColumns(project: Project, props: PlanProps): Column[] {
  const errors: [key: string, title: string, help: string][] = [
    ["locating", t("Locating"), t("From the form and the roughness of the datum")],
    ["clamping", t("Clamping"), t("From the force that holds the part")],
    ["setting", t("Setting|tool"), t("Of the tool to the size")],
    ["wear", t("Tool wear"), t("Between two settings of the tool")],
    ["heat", t("Heat"), t("From the warming of the machine, the tool and the part")],
    ["deflection", t("Deflection"), t("Under the cutting force")],
    ["machine", t("Machine"), t("From the geometry of the machine, the fixture and the tool")],
  ];
  const sum = (path: string): VNode | undefined => {
    const cut = resultOf(project, props.id, path);
    return cut?.error_sum ? <b>{spreadText(cut.error_sum)}</b> : undefined;
  };
  return [
    ...errors.map(([key, title, help]) => ({ title, field: `errors.${key}`, width: 74, grow: 1, right: true, help })),
    { title: t("Sum"), width: 64, right: true, view: sum },
    {
      ...sharedColumns(project, props).tolerance,
      placeholder: (_, path) => (resultOf(project, props.id, path)?.error_sum ? t("the sum") : ""),
    },
  ];
}

function detailColumns(project: Project, { direction }: PlanProps): Column[] {
  const { distribution, sigmaLevel } = defaulted(project);
  const datums = { title: t("Allowed datums"), field: "datums", width: 120, grow: 1, ...ids };
  const pass = { title: t("Pass depth"), field: "pass_depth", width: 84, right: true, help: t("The most that one pass takes off") };
  const radial: Column[] = [
    { title: t("Ø tolerance"), field: "diameter_tolerance", width: 88, right: true, help: t("Of the diameter that it makes") },
    { title: t("Form error"), field: "form_error", width: 84, right: true, help: t("Of the surface that it makes") },
  ];
  return [
    ...ofCuts(project, [
      { ...datums, help: t("The surfaces that it could be cut from, as A; B") },
      ...(direction === "radial" ? radial : []),
      ...(direction.startsWith("about_") ? [] : [pass]),
    ]),
    distribution,
    sigmaLevel,
    note,
  ];
}

const columnsOf: Record<Tab, (project: Project, props: PlanProps) => Column[]> = {
  Cuts: cutColumns,
  Treatments: treatmentColumns,
  Equipment: (project, { id }) => [...order, ...equipmentColumns(project, id)],
  Errors: errorColumns,
  Details: detailColumns,
  Cost: () => costColumns,
};

function leadOf(tab: Tab, direction: string): string | undefined {
  if (tab === "Errors")
    return t("Each is a full width. Their sum is the tolerance of a cut that has none, and the least that any can have.");
  if (tab === "Equipment")
    return t(
      "For the operation sheet. Give the name, the machine and the fixture of an op on any one of its steps, in any plan of the part.",
    );
  if (tab !== "Treatments") return undefined;
  return direction === "radial"
    ? t("Coats and heat treatments. A depth is that of one side of the diameter, and is taken to be even all round.")
    : t("Coats and heat treatments. Each acts on its surface as the steps before have left it.");
}

/** Edits the steps of a plan, in their order. */
export function Operations(props: PlanProps): VNode {
  const project = useProject();
  const section = `processes/${props.id}/cuts`;
  const tab = tabs.find((key) => key === parameter("columns")) ?? "Cuts";
  const place = (path: string): number => Number(project.editor.entry(path)?.op ?? 0) * 1e7 + Number(project.editor.entry(path)?.step ?? 0);
  const shown = (path: string): boolean =>
    ["Cuts", "Equipment", "Details"].includes(tab) || isTreatment(project.editor.entry(path)) === (tab === "Treatments");
  const cut: Adds = {
    section,
    noun: "cut",
    prefix: "S",
    complete: (step) => Boolean(step.op && step.surface && step.datum && (step.tolerance || step.method || step.errors)),
  };
  const treatment: Adds = {
    section,
    noun: "treatment",
    prefix: "T",
    complete: (step) => Boolean(step.op && step.surface && isTreatment(step)),
  };
  const adds = { Cuts: cut, Treatments: treatment, Equipment: undefined, Errors: cut, Details: cut, Cost: cut }[tab];
  const lead = leadOf(tab, props.direction);
  const { id } = sharedColumns(project, props);
  const named = (path: string): VNode => <Entry path={path} />;
  const namedId: Column = { ...id, title: t("Cut|operation"), width: 110, view: named };
  const first: Record<Tab, Column> = {
    Cuts: id,
    Treatments: { ...id, width: 140 },
    Equipment: { title: t("Cut|operation"), width: 110, grow: 1, view: named },
    Errors: namedId,
    Details: namedId,
    Cost: namedId,
  };
  return (
    <Section
      title={t("Operations")}
      tools={
        <Tabs
          label={t("Columns")}
          current={tabTitles[tab]}
          tabs={tabs.map((key) => [tabTitles[key], `${project.url("process", props.id)}?columns=${key}`])}
        />
      }
    >
      {lead && <p class="lead">{lead}</p>}
      <Grid
        key={tab}
        label={tab === "Treatments" ? t("Treatments") : t("Cuts")}
        rows={project.editor
          .paths(section)
          .filter(shown)
          .sort((a, b) => place(a) - place(b))}
        columns={[first[tab], ...columnsOf[tab](project, props)]}
        adds={adds}
      />
    </Section>
  );
}
