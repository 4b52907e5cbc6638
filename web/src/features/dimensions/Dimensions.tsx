import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Fields } from "../../api/types";
import { plain, text, withUnit } from "../../figures/format";
import { t, words } from "../../language/language";
import { type Project, useProject } from "../../state/project";
import { type Column, choice, ofList } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { costColumns, defaulted, dimensionIds, direction, ends, generalClasses, id, name, note, size } from "../../ui/grid/sharedColumns";
import { Page, Tabs } from "../../ui/Page";

function limit(project: Project, title: string, side: "min" | "max"): Column {
  const view = (path: string): string => {
    const limits = project.sizeOf(path);
    return limits ? withUnit(plain(limits[side] ?? 0, 8), limits.unit === project.units ? "" : limits.unit) : "";
  };
  return { title: `${title}, ${words(project.units)}`, width: 76, right: true, view };
}

const usualAlphas = new Map(Object.entries({ beta: 2, gamma: 2, weibull: 2, lognormal: 0.5 }));

function columnsOf(project: Project, tab: string): Column[] {
  const { distribution, sigmaLevel } = defaulted(project);
  const kind = (fields: Fields): string => text(fields.distribution ?? project.model.get("defaults")?.distribution ?? "normal");
  const scatters = (fields: Fields): boolean => !["uniform", "triangular", "beta"].includes(kind(fields)) && !fields.cpk;
  const number = { width: 64, right: true };
  const shape = {
    ...number,
    placeholder: (fields: Fields) => (kind(fields) === "beta" ? "2" : ""),
    help: t("The shape of a beta distribution"),
  };
  const flag = { width: 84, ...choice("yes", "no") };
  switch (tab) {
    case "scatter":
      return [
        distribution,
        { ...sigmaLevel, placeholder: (fields, path) => (scatters(fields) ? (sigmaLevel.placeholder?.(fields, path) ?? "") : "") },
        { title: "Cpk", field: "cpk", ...number, help: t("The process's Cpk, in place of a sigma level") },
        {
          title: t("Shift"),
          field: "shift",
          ...number,
          help: t("Of the mean from the middle, in halves of the tolerance. With ±0.5, it may drift either way."),
        },
        {
          title: t("Alpha"),
          field: "alpha",
          ...number,
          placeholder: (fields) => text(usualAlphas.get(kind(fields))),
          help: t("The shape of a beta, gamma or Weibull distribution. For a lognormal one, the sigma of the logarithm"),
        },
        { title: t("Beta"), field: "beta", ...shape },
      ];
    case "details":
      return [
        {
          title: t("Inclined by"),
          field: "angle",
          width: 100,
          ...dimensionIds(project),
          help: t("The dimension that is its angle from x towards y"),
        },
        { title: t("Reference"), field: "reference", ...flag, help: t("A reference dimension stays out of the graph") },
        {
          title: t("General tolerance"),
          field: "general",
          width: 132,
          options: () => [...generalClasses, "none"],
          placeholder: () => text(project.model.get("defaults")?.general),
          help: t("The class for a size that is typed with no tolerance. With none, such a size is exact"),
        },
        { title: t("Broken edge"), field: "edge", ...flag, width: 94, help: t("A radius or chamfer, for the general tolerance") },
        { title: t("Side"), field: "side", ...number, help: t("An angle's shorter side, for the general tolerance") },
        note,
      ];
    case "cost":
      return costColumns;
    default:
      return [
        limit(project, t("Min"), "min"),
        limit(project, t("Max"), "max"),
        ...ends(project),
        { ...direction, placeholder: ({ from, angle }) => (angle ? t("inclined") : from ? "x" : "") },
        name,
      ];
  }
}

function Correlations(): VNode {
  const project = useProject();
  const member = {
    field: "between",
    width: 130,
    grow: 1,
    options: () => [...project.model.measurable(), ...project.model.ids("service/links").map((link) => `service.${link}`)],
    help: t("A dimension, a cut as plan.cut, or a service link as service.link"),
  };
  return (
    <Grid
      label={t("Correlations")}
      rows={project.editor.paths("correlations")}
      columns={[
        id,
        { title: t("Between"), ...member, ...ofList(0, 2) },
        { title: t("And"), ...member, ...ofList(1, 2) },
        { title: "r", field: "r", width: 80, right: true, help: t("From -1 to 1") },
        note,
      ]}
      adds={{
        section: "correlations",
        noun: "correlation",
        prefix: "c",
        complete: ({ between, r }) => Array.isArray(between) && between.every(Boolean) && r != null,
      }}
    />
  );
}

const tabs = new Map([
  [
    "sizes",
    [
      t("Sizes"),
      t("Type in the last row to add one, or paste columns from a spreadsheet. With From and To, a dimension joins the assembly graph."),
    ],
  ],
  ["scatter", [t("Scatter"), t("How parts come out within each tolerance. Grey values are the defaults.")]],
  [
    "correlations",
    [t("Correlations"), t("Sizes that vary together, as those cut in one setting do. A pair that is not listed is independent.")],
  ],
  ["details", [t("Details"), t("Inclined and reference dimensions, and what a general tolerance needs to know.")]],
  [
    "cost",
    [
      t("Cost"),
      t(
        "For allocation, a tolerance T costs a + b/T^k. Without a cost, it doubles for each IT grade tighter; without a range, it is IT5 to IT14.",
      ),
    ],
  ],
]);

export function Dimensions({ tab = "sizes" }: { tab?: string }): VNode {
  const project = useProject();
  const [filter, setFilter] = useState("");
  const [title = "", lead] = tabs.get(tab) ?? [];
  const matches = (path: string): boolean =>
    `${path.slice("dimensions/".length)} ${Object.values(project.model.get(path) ?? { filter }).join(" ")}`
      .toLowerCase()
      .includes(filter.toLowerCase());
  const rows = project.editor.paths("dimensions");
  return (
    <Page
      title={t("Dimensions")}
      lead={tab === "sizes" && project.isShared ? undefined : lead}
      tools={
        <>
          <Tabs
            label={t("Columns")}
            current={title}
            tabs={[...tabs].map(([key, [label = ""]]) => [label, project.url("dimensions", key)])}
          />
          {tab !== "correlations" && (
            <input
              type="search"
              placeholder={t("Filter")}
              aria-label={t("Filter")}
              value={filter}
              onInput={(event) => setFilter(event.currentTarget.value)}
            />
          )}
        </>
      }
    >
      {tab === "correlations" ? (
        <Correlations />
      ) : (
        <Grid
          key={tab}
          label={t("Dimensions")}
          rows={filter ? rows.filter(matches) : rows}
          columns={[{ ...id, width: 108, showsName: true }, size, ...columnsOf(project, tab)]}
          adds={{ section: "dimensions", noun: "dimension", prefix: "d", complete: (fields) => Boolean(fields.size) }}
        />
      )}
    </Page>
  );
}
