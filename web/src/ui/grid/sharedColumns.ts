// Several tables share these columns.

import { text } from "../../figures/format";
import { t, words } from "../../language/language";
import type { Project } from "../../state/project";
import { type Column, choice, list, map, mapOf } from "./column";

export const directions = ["x", "y", "z", "about_x", "about_y", "about_z", "radial"];

export const id: Column = {
  title: t("Id"),
  field: "id",
  width: 136,
  grow: 1,
  help: t("Letters, digits and _. A new id is written into every formula."),
};
export const name: Column = { title: t("Name"), field: "name", width: 110, grow: 2 };
export const note: Column = { title: t("Note"), field: "note", width: 120, grow: 2 };
export const size: Column = {
  title: t("Size"),
  field: "size",
  width: 130,
  grow: 1,
  help: t("15 ±0.1, 10 +0.2/-0.1, 12.0..12.1, 18 H7 or 30° ±15'"),
};
export const direction: Column = { title: t("Direction"), field: "direction", width: 96, ...choice(...directions) };

export const generalClasses = [..."fmcv"].map((grade) => `ISO 2768-${grade}`);

export const standard: Column = {
  title: t("Controls by"),
  field: "standard",
  width: 96,
  ...choice("asme", "iso"),
  get: (value) => text(value).toUpperCase(),
  help: t("By ASME, controls with the same datums share one datum shift. By ISO, each has its own"),
};

export const costColumns: Column[] = [
  ...["a", "b", "k"].map((key) => ({
    title: t("Cost {0}", key),
    field: `cost.${key}`,
    width: 64,
    right: true,
    help: t("The cost of a tolerance T is a + b/T^k"),
  })),
  { title: t("Range"), field: "range", width: 110, grow: 1, ...list, help: t("The least and the greatest tolerance, as 0.02; 0.4") },
  { title: t("Fixed"), field: "fixed", width: 60, ...choice("yes", "no"), help: t("Allocation leaves it as it is, as for a bought part") },
];

export const surfaceColumns: Column[] = [
  {
    title: t("Faces"),
    field: "faces",
    width: 200,
    grow: 4,
    ...mapOf("left", "right", "outside", "bore"),
    help: t("Which way each surface looks (left, right, outside or bore), as A: left; B: right"),
  },
  { title: t("Diameters"), field: "diameters", width: 110, grow: 2, ...map, help: t("The dimension of each cylinder, as hub: hub_d") },
  {
    title: t("Extents"),
    field: "extents",
    width: 110,
    grow: 2,
    ...map,
    help: t("The length of each surface that a skew acts over, as A: 60"),
  },
];

export function ends(project: Project): Column[] {
  const surface = { width: 100, grow: 1, options: () => project.model.surfaces(), help: t("A surface, as part.surface") };
  return [
    { title: t("From"), field: "from", pair: "to", ...surface },
    { title: t("To"), field: "to", pair: "from", ...surface },
  ];
}

export function dimensionIds(project: Project): Partial<Column> {
  return { options: () => project.model.ids("dimensions"), refersTo: (key) => `dimensions/${key}` };
}

/** Returns the columns whose empty cells take the project's default, or else the built-in one. */
export function defaulted(project: Project): Record<"method" | "maxReject" | "distribution" | "sigmaLevel", Column> {
  const column = (field: string, builtIn: string): Partial<Column> => ({
    field,
    placeholder: () => words(text(project.model.get("defaults")?.[field]) || builtIn),
  });
  return {
    method: { title: t("Method"), width: 124, ...column("method", "worst_case"), ...choice("worst_case", "statistical") },
    maxReject: {
      title: t("Max ppm"),
      width: 88,
      right: true,
      ...column("max_reject_ppm", "2700"),
      help: t("The rejects per million that a statistical verdict allows"),
    },
    distribution: {
      title: t("Distribution"),
      width: 100,
      ...column("distribution", "normal"),
      ...choice("normal", "uniform", "triangular", "screened", "rayleigh", "beta", "gamma", "lognormal", "weibull"),
    },
    sigmaLevel: {
      title: t("Sigma level"),
      width: 90,
      right: true,
      ...column("sigma_level", "3"),
      help: t("Standard deviations in half the tolerance"),
    },
  };
}
