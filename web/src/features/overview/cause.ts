// The server explains the verdicts on the list of projects, and an open project explains its own, as the results of a
// baseline come with no explanation. services/internal/worker/findings.go has the same rules.

import type { Frame, Plan, ProjectionsCause, Result, Standing, Verdict } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { split } from "../../state/model";
import type { Project } from "../../state/project";

export type Cause = ProjectionsCause;
export type Findings = Pick<Standing, "cause" | "failing" | "unlimited" | "unjudged">;

export const urgency: Record<Verdict, number> = { error: 0, fail: 1, pass: 2, none: 3 };

type Judged = Pick<Cause, "view" | "condition"> & { result: Result };

/** Returns the first of a requirement's views and conditions that has its worst verdict. */
export function worstView(drawn: Result): Judged {
  const conditions = Object.entries(drawn.conditions ?? {}).sort(([a], [b]) => (a < b ? -1 : 1));
  const others: Judged[] = [
    ...(drawn.made ? [{ view: "made" as const, result: drawn.made }] : []),
    ...(drawn.worn ? [{ view: "worn" as const, result: drawn.worn }] : []),
    ...conditions.map(([condition, result]) => ({ condition, result })),
  ];
  let worst: Judged = { result: drawn };
  for (const other of others) if (urgency[other.result.verdict] < urgency[worst.result.verdict]) worst = other;
  return worst;
}

type Finding = Omit<Cause, "name"> & { verdict: Verdict };

function ofRequirement([id, drawn]: [string, Result]): Finding {
  const { view, condition, result } = worstView(drawn);
  return { path: `requirements/${id}`, verdict: result.verdict, rule: result.method ?? drawn.method ?? "worst_case", view, condition };
}

function ofPlan([id, plan]: [string, Plan]): Finding {
  const sizes = Object.entries(plan.dimensions ?? {}).map(([dimension, { verdict }]) => ({ dimension, verdict }));
  const missed = [...sizes, ...Object.values(plan.diameters ?? {})].filter(({ verdict }) => verdict === "fail");
  const [dimension] = missed.map((each) => each.dimension).sort();
  return { path: `processes/${id}`, verdict: plan.verdict, rule: dimension ? "drawing" : "step", dimension };
}

function ofFrame([id, { verdict }]: [string, Frame]): Finding {
  return { path: `frames/${id}`, verdict, rule: "position" };
}

/** Puts an error first, as it decides the verdict, and then a requirement, as that is what the customer gets. */
function rank({ verdict, path }: Finding): number {
  if (verdict === "error") return 0;
  return path.startsWith("requirements/") ? 1 : 2;
}

/** Works out what lies behind the verdict of an open project. */
export function findingsOf({ results, model }: Pick<Project, "results" | "model">): Findings {
  const isJudged = ({ verdict }: Finding): boolean => verdict !== "none";
  const limited = Array.from(results.of("requirements"), ofRequirement).filter(isJudged);
  const judged = [...limited, ...Array.from(results.of("processes"), ofPlan), ...Array.from(results.of("frames"), ofFrame)].filter(
    isJudged,
  );
  const failing = judged.filter(({ verdict }) => verdict !== "pass");
  const [first] = failing.sort((a, b) => rank(a) - rank(b) || (a.path < b.path ? -1 : 1));
  const cause: Cause | undefined = first && {
    ...first,
    name: text(model.get(first.path)?.name),
    rule: first.verdict === "error" ? "unsolved" : first.rule,
  };
  return { cause, failing: failing.length, unlimited: limited.length === 0, unjudged: judged.length === 0 };
}

/** Names what fails, such as "End play, as made". */
export function subjectOf({ path, name, view, condition }: Cause): string {
  const [section, id] = split(path);
  const title = name || id;
  if (section === "processes") return t("Plan {0}|cause", title);
  if (section === "frames") return t("Frame {0}|cause", title);
  if (condition) return `${title}, ${t("in {0}|condition", condition)}`;
  return view ? `${title}, ${view === "made" ? t("as made") : t("worn")}` : title;
}

function ruleOf({ rule, dimension }: Cause): string {
  switch (rule) {
    case "worst_case":
      return t("worst case outside the limits");
    case "statistical":
      return t("more rejects than allowed");
    case "drawing":
      return t("does not hold {0}", dimension);
    case "step":
      return t("a step is outside its limits");
    case "position":
      return t("not where it should be");
    case "unsolved":
      return t("cannot be solved");
  }
}

/** Says which rule it breaks, and how many other entries fail. */
export function ruleAndOthers(cause: Cause, { failing = 0 }: Findings): string {
  if (failing <= 1) return ruleOf(cause);
  return `${ruleOf(cause)}; ${t("{0, plural, one {# more failure} other {# more failures}}", failing - 1)}`;
}

/** Returns the verdict to show. To the server, a project in which nothing is judged is a pass. */
export function shownVerdict(verdict: Standing["verdict"] | undefined, { unjudged }: Findings): Standing["verdict"] | undefined {
  return unjudged && verdict === "pass" ? "none" : verdict;
}
