import type { VNode } from "preact";
import { fixed, placesOf, plain, ppm, rejects, withUnit } from "../format";
import { rich, t } from "../language/language";
import { Notice } from "../parts/Page";
import { useProject } from "../state/project";
import type { Result } from "../state/types";

function symptom(result: Result, write: (x: number) => string): string {
  const { worst_case: worst, limits: { min, max } = {} } = result;
  if (result.method === "statistical" || !worst) {
    return t("{0} ppm are rejected, where {1} are allowed.", rejects(result.prediction), ppm(result.max_reject_ppm ?? 0));
  }
  const low = min !== undefined && (max === undefined || min - worst.min > worst.max - max);
  return low
    ? t("The worst case goes down to {0}, where the limit is {1}.", write(worst.min), plain(min))
    : t("The worst case goes up to {0}, where the limit is {1}.", write(worst.max), plain(max ?? 0));
}

/** Says why a requirement fails, and what kind of change can mend it. */
export function Diagnosis({ id, result }: { id: string; result: Result }): VNode | null {
  const project = useProject();
  const statistical = result.method === "statistical";
  const early = result.life_hours !== undefined && result.margin === undefined; // its own warning says when
  if (result.verdict !== "fail" || (statistical && result.refining) || early) return null;
  const { limits: { min, max } = {}, nominal = 0 } = result;
  const write = (x: number): string => withUnit(fixed(x, placesOf(result)), result.unit);
  const path = `requirements/${id}`;
  const { from, to } = project.model.get(path) ?? {};
  if (from && to && nominal < 0 && min !== undefined && min >= 0 && max !== undefined && -nominal >= min && -nominal <= max) {
    const swap = (): void =>
      project.editor.write([
        { path, field: "from", value: to },
        { path, field: "to", value: from },
      ]);
    return (
      <Notice kind="fail">
        {t("The nominal is negative and the limits are positive, so From and To look swapped.")}{" "}
        <button type="button" disabled={project.readOnly} onClick={swap}>
          {t("Swap them")}
        </button>
      </Notice>
    );
  }
  const range = statistical ? (result.shape ? undefined : result.rss) : result.worst_case;
  const known = range && min !== undefined && max !== undefined && !result.spatial;
  return (
    <Notice kind="fail">
      {symptom(result, write)}{" "}
      {known &&
        (range.max - range.min > max - min
          ? rich(
              "It spreads over {0} and the limits are {1} apart, so centring it is not enough. Tighten the largest contributors, or {2}.",
              write(range.max - range.min),
              plain(max - min),
              <a href={project.url("allocation")}>{t("find the tolerances of least cost")}</a>,
            )
          : t("Its spread fits between the limits, so it is off centre. “Find nominals”, below, offers the changes that centre it."))}
    </Notice>
  );
}
