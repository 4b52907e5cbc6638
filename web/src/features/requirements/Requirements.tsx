import type { VNode } from "preact";
import { t, words } from "../../language/language";
import { split } from "../../state/model";
import { type Project, useProject } from "../../state/project";
import { parameter } from "../../state/router";
import { Badge } from "../../ui/Badge";
import { type Column, list, map } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { defaulted, direction, ends, id, name, note } from "../../ui/grid/sharedColumns";
import { Page, Tabs } from "../../ui/Page";
import { AddElement } from "../elements/AddElement";
import { summaryOf } from "../elements/members";
import { measureSummary } from "../geometry/geometry";
import { worstView } from "../overview/cause";

export const formula: Column = {
  title: t("Formula"),
  field: "formula",
  width: 170,
  grow: 4,
  help: t("Such as slot - gear - 2*washer, or arm * cos(swing)"),
};

export const loop: Column[] = [
  { title: t("Unknowns"), field: "unknowns", width: 140, grow: 1, ...map, help: t("Each with its start, as phi: 7°; gap: 5") },
  { title: t("Equations"), field: "equations", width: 180, grow: 4, ...list, help: t("One for each unknown, with ; between") },
];

export function path(project: Project): Column[] {
  return [...ends(project), { ...direction, placeholder: ({ from }) => (from ? "x" : "") }];
}

export function judging(project: Project): Column[] {
  const { method, maxReject } = defaulted(project);
  return [
    { title: t("Limits"), field: "limits", width: 110, grow: 1, help: t("60 ±0.03, 0.26..0.58, >= 0 or 87° ±2°") },
    method,
    {
      ...maxReject,
      placeholder: (fields, entry) =>
        (fields.method ?? project.model.get("defaults")?.method) === "statistical" ? (maxReject.placeholder?.(fields, entry) ?? "") : "",
    },
  ];
}

/** The tabs are keyed by their names in the address. */
const tabs = new Map([
  [
    "Formulas",
    {
      title: t("Formulas"),
      lead: t("A requirement is a formula of dimensions and other requirements, or the distance between two surfaces."),
    },
  ],
  ["Surfaces", { title: t("Surfaces"), lead: t("Give two surfaces in place of a formula, and the chain between them is found for you.") }],
  [
    "Loops",
    { title: t("Loops"), lead: t("For a closed mechanism: the equations are solved for the unknowns, and the formula may use them.") },
  ],
  ["Notes", { title: t("Notes"), lead: t("Say what each requirement is for.") }],
]);

export function Requirements(): VNode {
  const project = useProject();
  const tab = [...tabs.keys()].find((key) => key === parameter("columns")) ?? "Formulas";
  const verdict: Column = {
    title: t("Result"),
    width: 116,
    view: (entry) => {
      const drawn = project.results.of("requirements").get(split(entry)[1]);
      return (
        <a href={project.entryUrl(entry)} class="figures" tabIndex={-1}>
          <Badge verdict={drawn && worstView(drawn).result.verdict} /> ›
        </a>
      );
    },
  };
  const typed: Column = {
    ...formula,
    placeholder: ({ from, to, frame, fit, ...others }) =>
      frame
        ? t("{0} of {1}|cell", words(fit ? "fit" : "zone"), String(frame))
        : from
          ? `${from} → ${to}`
          : summaryOf(others) || measureSummary(others),
  };
  const columns = new Map([
    ["Surfaces", [...path(project), ...judging(project).slice(0, 2)]],
    ["Loops", [...loop, { ...typed, width: 100, grow: 1 }]],
    ["Notes", [name, note]],
  ]).get(tab) ?? [typed, ...judging(project)];
  return (
    <Page
      title={t("Requirements")}
      lead={tabs.get(tab)?.lead}
      tools={
        <Tabs
          label={t("Columns")}
          current={tabs.get(tab)?.title ?? ""}
          tabs={[...tabs].map(([key, { title }]) => [title, `${project.url("requirements")}?columns=${key}`])}
        />
      }
    >
      <AddElement />
      <Grid
        key={tab}
        label={t("Requirements")}
        rows={project.editor.paths("requirements")}
        columns={[id, ...columns, verdict]}
        adds={{
          section: "requirements",
          noun: "requirement",
          prefix: "r",
          complete: (fields) => Boolean(fields.formula || (fields.from && fields.to)),
        }}
      />
    </Page>
  );
}
