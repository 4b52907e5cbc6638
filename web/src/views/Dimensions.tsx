import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { plain, text, withUnit } from "../format";
import { type Column, choice, ofList } from "../grid/column";
import { Grid } from "../grid/Grid";
import { Page, Tabs } from "../parts/Page";
import { type Project, useProject } from "../state/project";
import type { Fields } from "../state/types";
import { costColumns, defaulted, dimensionIds, direction, ends, id, name, note, size } from "./columns";

function limit(project: Project, title: string, side: "min" | "max"): Column {
  const view = (path: string): string => {
    const limits = project.sizes.get(path);
    return limits ? withUnit(plain(limits[side] ?? 0, 8), limits.unit === project.units ? "" : limits.unit) : "";
  };
  return { title: `${title}, ${project.units}`, width: 76, right: true, view };
}

function columnsOf(project: Project, tab: string): Column[] {
  const { distribution, sigmaLevel } = defaulted(project);
  const kind = (fields: Fields): string => text(fields.distribution ?? project.model.get("defaults")?.distribution ?? "normal");
  const scatters = (fields: Fields): boolean => ["normal", "screened", "rayleigh"].includes(kind(fields)) && !fields.cpk;
  const number = { width: 64, right: true };
  const shape = {
    ...number,
    placeholder: (fields: Fields) => (kind(fields) === "beta" ? "2" : ""),
    help: "The shape of a beta distribution",
  };
  const flag = { width: 84, ...choice("yes", "no") };
  switch (tab) {
    case "scatter":
      return [
        distribution,
        { ...sigmaLevel, placeholder: (fields, path) => (scatters(fields) ? (sigmaLevel.placeholder?.(fields, path) ?? "") : "") },
        { title: "Cpk", field: "cpk", ...number, help: "The process's Cpk, in place of a sigma level" },
        { title: "Shift", field: "shift", ...number, help: "Of the mean from the middle, in halves of the tolerance" },
        { title: "Alpha", field: "alpha", ...shape },
        { title: "Beta", field: "beta", ...shape },
      ];
    case "details":
      return [
        {
          title: "Inclined by",
          field: "angle",
          width: 100,
          ...dimensionIds(project),
          help: "The dimension that is its angle from x towards y",
        },
        { title: "Reference", field: "reference", ...flag, help: "A reference dimension stays out of the graph" },
        { title: "Broken edge", field: "edge", ...flag, width: 94, help: "A radius or chamfer, for the general tolerance" },
        { title: "Side", field: "side", ...number, help: "An angle's shorter side, for the general tolerance" },
        note,
      ];
    case "cost":
      return costColumns;
    default:
      return [
        limit(project, "Min", "min"),
        limit(project, "Max", "max"),
        ...ends(project),
        { ...direction, placeholder: ({ from, angle }) => (angle ? "inclined" : from ? "x" : "") },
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
    options: () => [...project.model.ids("dimensions"), ...project.model.ids("service/links").map((link) => `service.${link}`)],
  };
  return (
    <Grid
      label="Correlations"
      rows={project.editor.paths("correlations")}
      columns={[
        id,
        { title: "Between", ...member, ...ofList(0, 2) },
        { title: "And", ...member, ...ofList(1, 2) },
        { title: "r", field: "r", width: 80, right: true, help: "From -1 to 1" },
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
      "Sizes",
      "Type in the last row to add one, or paste columns from a spreadsheet. With From and To, a dimension joins the assembly graph.",
    ],
  ],
  ["scatter", ["Scatter", "How parts come out within each tolerance. Grey values are the defaults."]],
  ["correlations", ["Correlations", "Sizes that vary together, as those cut in one setting do. A pair that is not listed is independent."]],
  ["details", ["Details", "Inclined and reference dimensions, and what a general tolerance needs to know."]],
  ["cost", ["Cost", "For allocation. Without a cost, it doubles for each IT grade tighter; without a range, it is IT5 to IT14."]],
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
      title="Dimensions"
      lead={lead}
      tools={
        <>
          <Tabs label="Columns" current={title} tabs={[...tabs].map(([key, [label = ""]]) => [label, project.url("dimensions", key)])} />
          {tab !== "correlations" && (
            <input
              type="search"
              placeholder="Filter"
              aria-label="Filter"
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
          label="Dimensions"
          rows={filter ? rows.filter(matches) : rows}
          columns={[id, size, ...columnsOf(project, tab)]}
          adds={{ section: "dimensions", noun: "dimension", prefix: "d", complete: (fields) => Boolean(fields.size) }}
        />
      )}
    </Page>
  );
}
