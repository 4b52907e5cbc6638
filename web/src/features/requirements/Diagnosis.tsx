import type { VNode } from "preact";
import type { Range, Result } from "../../api/types";
import { difference } from "../../figures/decimal";
import { allowance, endsOf, exact, local, rate, withUnit } from "../../figures/format";
import { outward, placesOf } from "../../figures/rounding";
import { rich, t } from "../../language/language";
import { useProject } from "../../state/project";
import { Notice } from "../../ui/Page";

function symptom(result: Result): string {
  const { worst_case: worst, limits: { min, max } = {} } = result;
  if (result.method === "statistical" || !worst) {
    return t("{0} are rejected, where {1} are allowed.", rate(result.prediction, result), allowance(result));
  }
  const [least, greatest] = endsOf(result, worst).map((end) => withUnit(local(end), result.unit));
  const low = min !== undefined && (max === undefined || difference(min, worst.min) > Math.max(difference(worst.max, max), 0));
  return low
    ? t("The worst case goes down to {0}, where the limit is {1}.", least, exact(min))
    : t("The worst case goes up to {0}, where the limit is {1}.", greatest, exact(max ?? 0));
}

/** Reports whether a lower limit of zero is only the floor of a value such as a distance, which has no centre to aim for. */
function onlyUpperLimitCounts({ limits, linear, worst_case: worst }: Result): boolean {
  return limits?.min === 0 && !linear && (worst === undefined || worst.min >= 0);
}

/** Says whether centring can mend a range, or whether it is too wide for its limits. */
function Advice({ result, range }: { result: Result; range: Range }): VNode | null {
  const project = useProject();
  const { min, max } = result.limits ?? {};
  if (min === undefined || max === undefined || onlyUpperLimitCounts(result)) return null;
  const [spread, room] = [difference(range.max, range.min), difference(max, min)];
  if (spread <= room) {
    return <>{t("Its spread fits between the limits, so it is off centre. “Find nominals”, below, offers the changes that centre it.")}</>;
  }
  const [, width] = outward({ min: 0, max: spread }, placesOf(result), { max: room });
  if (project.isShared) {
    const shown = withUnit(local(width), result.unit);
    return <>{t("It spreads over {0} and the limits are {1} apart, so centring it is not enough.", shown, exact(room))}</>;
  }
  return (
    <>
      {rich(
        "It spreads over {0} and the limits are {1} apart, so centring it is not enough. Compare the ways to mend it, below, or {2}.",
        withUnit(local(width), result.unit),
        exact(room),
        <a href={project.url("allocation")}>{t("find the tolerances of least cost")}</a>,
      )}
    </>
  );
}

/** Says why a requirement fails, and what kind of change can mend it. */
export function Diagnosis({ result }: { result: Result }): VNode | null {
  const statistical = result.method === "statistical";
  const early = result.life_hours !== undefined && result.margin === undefined; // Its own warning says when.
  if (result.verdict !== "fail" || (statistical && result.refining) || early) return null;
  const range = statistical ? (result.shape ? undefined : result.rss) : result.worst_case;
  return (
    <Notice kind="fail">
      {symptom(result)} {range && !result.spatial && !result.closing && <Advice result={result} range={range} />}
    </Notice>
  );
}
