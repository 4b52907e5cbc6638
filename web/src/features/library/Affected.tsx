import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Effect, LibraryAffectedAssembly, Result, Verdict } from "../../api/types";
import { margin, rate, rateAfter, rateChange } from "../../figures/format";
import { wornYield } from "../../figures/worn";
import { t } from "../../language/language";
import { errorOf, translateServerMessage } from "../../language/server";
import { own, split } from "../../state/model";
import { useProject } from "../../state/project";
import { sidesOf } from "../../ui/Activity";
import { Badge } from "../../ui/Badge";
import { Named } from "../../ui/Entry";

const firstShown = 4;

function Verdicts({ before, after }: { before?: Verdict | ""; after?: Verdict | "" }): VNode {
  const side = (verdict?: Verdict | ""): VNode => (verdict ? <Badge verdict={verdict} /> : <span class="quiet">{t("absent")}</span>);
  if (before === after) return side(after);
  return (
    <>
      {side(before)} → {side(after)}
    </>
  );
}

/** Shows the rejects of a whole product, in each view that it has. */
function Totals({ effect: { before, after } }: { effect: Effect }): VNode | null {
  const [from, to] = [before.yield, after.yield];
  if (!from || !to) return null;
  const views = [
    [t("as made"), from.made ?? from, to.made],
    [t("worn"), wornYield(from) ?? from.made ?? from, wornYield(to)],
  ] as const;
  return (
    <>
      <b>{rateAfter(from, to)}</b>
      {views.map(([title, was, is]) => is && <small key={title}>{`${title} ${rateAfter(was, is)}`}</small>)}
      {(from.incomplete || to.incomplete) && <small>{t("without what could not be solved")}</small>}
    </>
  );
}

function marginChange(before: Result | undefined, after: Result | undefined): string {
  const [from, to] = [before ? margin(before) : "", after ? margin(after) : ""];
  return from && to && from !== to ? `${from} → ${to}` : to;
}

function whyUnsolved({ state, problem, problem_coded }: LibraryAffectedAssembly): string {
  const cause = translateServerMessage(problem, problem_coded);
  if (state === "pending") return t("It is still being solved.");
  return state === "unfit"
    ? t("It cannot take this change as it stands: {0}", cause)
    : t("It could not be solved, so the effect is not known: {0}", cause);
}

/** Returns a line for each view of each result that has moved. Those that newly fail come first. */
function linesOf(effect: Effect | undefined): (ReturnType<typeof sidesOf>[number] & { path: string })[] {
  const lines = (effect?.moved ?? []).flatMap((moved) => sidesOf(moved).map((side) => ({ ...side, path: moved.path })));
  const breaks = ({ before, after }: (typeof lines)[number]): boolean =>
    before?.verdict !== after?.verdict && (after?.verdict === "fail" || after?.verdict === "error");
  return [...lines.filter(breaks), ...lines.filter((line) => !breaks(line))];
}

/** Shows one project that uses a changed item, and beneath it the results that move there. */
export function Affected({ assembly, name }: { assembly: LibraryAffectedAssembly; name: string }): VNode {
  const { sections } = useProject().model;
  const [all, setAll] = useState(false);
  const { project, archived, pins, effect, names } = assembly;
  const lines = linesOf(effect);
  const shown = all ? lines : lines.slice(0, firstShown);
  const unlisted = effect ? effect.moved_count - effect.moved.length : 0;
  const urlOf = (path: string, view: string): string =>
    ["/projects", project, ...sections.segmentsOf(path).map(encodeURIComponent)].join("/") + (view && `?view=${view}`);
  return (
    <tbody class={assembly.breaks.length > 0 ? "broken" : undefined} data-project={project}>
      <tr class="whole">
        <td class="wrap">
          <a href={`/projects/${project}`}>{name}</a>{" "}
          <span class="quiet">
            {t("has revision {0}", [...new Set(pins.map(({ label }) => label))].join(", "))}
            {archived && ` · ${t("archived, so it gets no proposal")}`}
            {effect?.moved_count === 0 && ` · ${t("no result differs")}`}
          </span>
        </td>
        {effect ? (
          <>
            <td>
              <Verdicts before={effect.before.verdict} after={effect.after.verdict} />
            </td>
            <td />
            <td class="right">
              <Totals effect={effect} />
            </td>
          </>
        ) : (
          <td colSpan={3} class={assembly.state === "pending" ? "wrap refining" : "wrap unsolved"}>
            {whyUnsolved(assembly)}
          </td>
        )}
      </tr>
      {shown.map(({ path, key, title, before, after }) => (
        <tr key={path + key}>
          <td class="wrap beneath">
            <a href={urlOf(path, key)}>
              <Named name={own(names, path)} id={split(path)[1]} />
            </a>{" "}
            <span class="quiet">{key && title}</span>
            {after?.error && <small>{errorOf(after)}</small>}
          </td>
          <td>
            <Verdicts before={before?.verdict} after={after?.verdict} />
          </td>
          <td class={(after?.margin ?? 0) < 0 ? "right bad" : "right"}>{marginChange(before, after)}</td>
          <td class="right">{rateChange(before, after) || rate(after?.prediction, after)}</td>
        </tr>
      ))}
      {(shown.length < lines.length || unlisted > 0) && (
        <tr>
          <td colSpan={4} class="beneath quiet">
            {shown.length < lines.length ? (
              <button type="button" class="flat" onClick={() => setAll(true)}>
                {t("Show all {0}", lines.length)}
              </button>
            ) : (
              t("and {0} more results", unlisted)
            )}
          </td>
        </tr>
      )}
    </tbody>
  );
}
