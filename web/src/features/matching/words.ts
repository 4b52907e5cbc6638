import type { SolverMatchedRequirement, SolverTake } from "../../api/types";
import { local, plain, withUnit } from "../../figures/format";
import * as rounding from "../../figures/rounding";
import { t } from "../../language/language";

/** Returns the width of a requirement's limits, if it has two. */
export function widthOf({ limits }: SolverMatchedRequirement): number | undefined {
  return limits?.min === undefined || limits.max === undefined ? undefined : limits.max - limits.min;
}

/** Writes a margin, rounded down, to about three digits of the limits' width or, with one limit, of itself. */
export function marginText(requirement: SolverMatchedRequirement, margin: number): string {
  const places = rounding.placesOf({ worst_case: { min: 0, max: widthOf(requirement) ?? margin } });
  return withUnit(local(rounding.margin(margin, places)), requirement.unit);
}

/** Says what the fitter does to close a requirement in one set. */
export function takeText(take: SolverTake | undefined): string {
  if (take?.way === "selection") {
    const groups = new Set(Object.values(take.groups ?? {}));
    return groups.size === 1 && !groups.has(0) ? t("group no. {0}", take.number) : t("not of one group");
  }
  if (take?.size === undefined) return "";
  const size = withUnit(plain(take.size, 6), take.unit ?? "");
  if (take.way === "fitting") return t("take off about {0}", size);
  if (take.way !== "shims") return t("set to about {0}", size);
  return take.possible ? t("shim of {0}, to be checked", size) : t("shim of {0}", size);
}
