// A target is what a mark is tied to: a dimension, a requirement, a cut, a blank size or a feature. It is named by its path.

import type { Fields, Result } from "../../api/types";
import { exact, rangeOf, span, text, viewsOf, withUnit } from "../../figures/format";
import { t, words } from "../../language/language";
import { own, split } from "../../state/model";
import { pathOfLink } from "../../state/names";
import type { Project } from "../../state/project";
import { forTheShop, sizeLimits, toleranceText, treatmentText } from "../process/plan";
import { shortName } from "./drawing";

/** Says what a mark shows of its target. */
export interface Reading {
  name: string;
  value: string;
  /** The detail says more than there is room for on the drawing. */
  detail?: string;
  fails?: boolean;
}

export function captionOf(project: Project, target: string): string {
  const name = text(project.model.get(target)?.name);
  // The name of a cut is a word such as "turn", which many cuts share.
  return target.startsWith("processes/") ? `${split(target)[1]} ${name}`.trim() : name || split(target)[1];
}

function sizingDimension({ hole, pin, slot, tab }: Fields): string {
  return text(hole ?? pin ?? slot ?? tab);
}

function ofDimension(project: Project, target: string): Omit<Reading, "name"> {
  const size = project.sizeOf(target);
  const limits = size && span(size);
  return { value: text(project.model.get(target)?.size), detail: limits && withUnit(limits, size.unit) };
}

function ofRequirement(result: Result | undefined): Omit<Reading, "name"> {
  if (!result) return { value: "" };
  const worstCase = result.worst_case && rangeOf(result, result.worst_case);
  const limits = span(result.limits, exact);
  const size = limits ? t("limits {0}|mark", withUnit(limits, result.unit)) : (worstCase ?? "");
  const detail = worstCase && t("worst case as drawn {0}", worstCase);
  const bad = viewsOf(result).find((view) => view.result.verdict === "fail" || view.result.verdict === "error");
  if (!bad) return { value: result.verdict === "pass" ? `${size} ${t("✓ Pass")}`.trim() : size, detail };
  const verdict = bad.result.verdict === "fail" ? t("✕ Fail") : t("! Error");
  return { value: [size, verdict, bad.key && bad.title].filter(Boolean).join(" "), detail, fails: true };
}

function ofOperation(project: Project, target: string): Omit<Reading, "name"> {
  const [, planId = "", section, id = ""] = target.split("/");
  const plan = project.results.of("processes").get(planId);
  const operation = own(section === "cuts" ? plan?.cuts : plan?.blank, id);
  if (!plan || !operation) return { value: "", detail: plan && t("its plan is not solved") };
  if (operation.treatment) return { value: treatmentText(operation.treatment) };
  const range = forTheShop(plan, operation);
  const isRadial = project.model.get(`processes/${planId}`)?.direction === "radial";
  const tolerance = withUnit(toleranceText(operation.tolerance), plan.unit === "/100" ? plan.unit : "");
  if (range.min === undefined) return { value: isRadial ? t("axis shift {0}", tolerance) : t("tolerance {0}", tolerance) };
  return { value: (isRadial ? "Ø" : "") + sizeLimits(range), detail: range === operation.shop ? t("rounded for the shop") : undefined };
}

function ofFeature(project: Project, feature: Fields): Omit<Reading, "name"> {
  const size = text(project.model.get(`dimensions/${sizingDimension(feature)}`)?.size);
  const isRound = (feature.hole ?? feature.pin) !== undefined && !/^[Øø⌀∅]/.test(size);
  const datum = feature.datum && t("datum {0}|mark", text(feature.datum));
  return { value: [(isRound ? "Ø" : "") + size, text(feature.controls), datum].filter(Boolean).join("; ") };
}

/** Reads a target from the model and the results, and subscribes the caller to them. */
export function readingOf(project: Project, target: string): Reading {
  const name = captionOf(project, target);
  switch (target.split("/")[0]) {
    case "dimensions":
      return { name, ...ofDimension(project, target) };
    case "requirements":
      return { name, ...ofRequirement(project.results.of("requirements").get(split(target)[1])) };
    case "processes":
      return { name, ...ofOperation(project, target) };
    default:
      return { name, ...ofFeature(project, project.model.get(target) ?? {}) };
  }
}

/** Returns the test of whether a target is a requirement, or a link of it in any of some views. A feature counts with its size. */
export function chainOf(project: Project, id: string, views: (Result | undefined)[]): (target: string) => boolean {
  const links = views.flatMap((view) => Object.entries(view?.links ?? {}));
  const chain = new Set([
    `requirements/${id}`,
    ...links.flatMap(([name, { kind }]) => (kind === "accuracy" ? [] : pathOfLink(name, kind))),
  ]);
  return (target) =>
    chain.has(target) || (target.startsWith("parts/") && chain.has(`dimensions/${sizingDimension(project.model.get(target) ?? {})}`));
}

export interface Group {
  title: string;
  targets: string[];
}

/** Lists all that a mark can be tied to, by kind. */
export function allTargets({ model }: Project): Group[] {
  const paths = (section: string): string[] => model.ids(section).map((id) => `${section}/${id}`);
  return [
    { title: t("Dimensions"), targets: paths("dimensions") },
    { title: t("Features"), targets: paths("parts").flatMap((part) => model.inside(part)) },
    { title: t("Cuts and blank sizes"), targets: paths("processes").flatMap((plan) => model.inside(plan)) },
    { title: t("Requirements"), targets: paths("requirements") },
  ];
}

function isOfPart({ model }: Project, target: string, part: string): boolean {
  const [section, id] = target.split("/");
  if (section === "parts") return id === part;
  const { part: named, from, to } = model.get(`${section}/${id}`) ?? {};
  return named === part || (section === "dimensions" && [from, to].every((surface) => text(surface).startsWith(`${part}.`)));
}

/** Lists the targets for a drawing. Those of its part, or the chain of its requirement, come first as a group of their own. */
export function targetsFor(project: Project, drawing: Fields): Group[] {
  const [part, requirement] = [text(drawing.part), text(drawing.requirement)];
  const inChain = chainOf(project, requirement, [project.results.of("requirements").get(requirement)]);
  const isOwn = (target: string): boolean => (part ? isOfPart(project, target, part) : inChain(target));
  const all = allTargets(project);
  const owner = part ? captionOf(project, `parts/${part}`) : captionOf(project, `requirements/${requirement}`);
  return [
    { title: owner, targets: all.flatMap(({ targets }) => targets.filter(isOwn)) },
    ...all.map(({ title, targets }) => ({ title, targets: targets.filter((target) => !isOwn(target)) })),
  ].filter(({ targets }) => targets.length > 0);
}

/** Says what kind of entry a target is. */
export function kindOf(target: string): string {
  const kinds: Record<string, string> = { dimensions: "dimension", requirements: "requirement", cuts: "cut", blank: "blank_size" };
  return words(own(kinds, target.split("/").at(-2) ?? "") ?? "feature");
}

/** Returns the target that a typed name stands for. A plan and a part may share an id, and then only the path tells them apart. */
export function targetNamed(project: Project, typed: string): string {
  const named = allTargets(project).flatMap(({ targets }) => targets.filter((target) => shortName(target) === typed));
  if (named.length === 1) return named[0] ?? typed;
  return /[./]/.test(typed) ? typed : `dimensions/${typed}`;
}
