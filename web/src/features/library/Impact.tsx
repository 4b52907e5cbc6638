import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Loaded } from "../../api/client";
import type { LibraryAffectedAssembly, LibraryImpact } from "../../api/types";
import { t } from "../../language/language";
import { Failure, Notice, Section } from "../../ui/Page";
import { Affected } from "./Affected";
import { userTitle } from "./items";

const firstShown = 20;
const mostNamed = 6;

function isBroken({ breaks }: LibraryAffectedAssembly): boolean {
  return breaks.length > 0;
}

/** Names the projects in which something would fail that does not now. */
export function ImpactWarning({ impact }: { impact: LibraryImpact | undefined }): VNode | null {
  const broken = impact?.assemblies.filter(isBroken) ?? [];
  if (broken.length === 0) return null;
  const names = broken.slice(0, mostNamed).map((each) => userTitle(each, impact?.assemblies ?? []));
  const more = broken.length > mostNamed ? ` ${t("and {0} more", broken.length - mostNamed)}` : "";
  return (
    <Notice kind="fail">
      {t(
        "Something would newly fail in {0, plural, one {# assembly that uses} other {# assemblies that use}} it: {1}.",
        broken.length,
        names.join("; ") + more,
      )}
    </Notice>
  );
}

/** Counts the projects by their outcome. Those that are not solved or not seen are counted apart, so that they never pass for unharmed. */
function tallyOf({ assemblies, hidden }: LibraryImpact): string {
  const solved = assemblies.filter(({ state }) => state === "solved");
  const broken = solved.filter(isBroken).length;
  const moved = solved.filter((each) => !isBroken(each) && each.effect?.moved_count).length;
  const [unchanged, unsolved] = [solved.length - broken - moved, assemblies.length - solved.length];
  const counts = [
    broken && t("With new failures: {0}", broken),
    moved && t("Moved, with no new failure: {0}", moved),
    unchanged && t("Unchanged: {0}", unchanged),
    unsolved && t("Not solved: {0}", unsolved),
    hidden && t("Hidden from you: {0}", hidden),
  ];
  return counts.filter(Boolean).join(" · ");
}

/** Shows each project that uses a changed item, before and after it takes the change in. The server puts the worst first. */
export function Impact({ loaded: { data: impact, error, busy } }: { loaded: Loaded<LibraryImpact> }): VNode {
  const [most, setMost] = useState(firstShown);
  const assemblies = impact?.assemblies ?? [];
  return (
    <Section title={t("Effect on the assemblies that use it")} lead={impact && tallyOf(impact)}>
      <Failure error={error} />
      {!impact && !error && <p class="refining">{t("Solving…")}</p>}
      {impact?.conflicts && (
        <Notice kind="warning">
          {t(
            "The proposal cannot be merged as it stands, so these figures are of its own model, without the later changes of the main line.",
          )}
        </Notice>
      )}
      {impact && assemblies.length + impact.hidden === 0 && <p class="quiet">{t("No project uses it yet.")}</p>}
      {assemblies.length > 0 && (
        <table class="list impact" data-stale={busy}>
          <thead>
            <tr>
              <th>{t("Assembly and result")}</th>
              <th>{t("Verdict")}</th>
              <th class="right">{t("Margin")}</th>
              <th class="right">{t("Rejects")}</th>
            </tr>
          </thead>
          {assemblies.slice(0, most).map((assembly) => (
            <Affected key={assembly.project} assembly={assembly} name={userTitle(assembly, assemblies)} />
          ))}
        </table>
      )}
      {assemblies.length > most && (
        <div class="inline">
          <button type="button" onClick={() => setMost(assemblies.length)}>
            {t("Show all {0}", assemblies.length)}
          </button>
        </div>
      )}
      {impact && impact.hidden > 0 && (
        <Notice kind="warning">
          {t(
            "It is used in {0, plural, one {# project} other {# projects}} of which you are no member. The effect there is not shown, and may be a failure.",
            impact.hidden,
          )}
        </Notice>
      )}
      {assemblies.length > 0 && (
        <p class="quiet">
          {t("Each is solved at its newest revision, from what it has pinned to this change. None changes until it agrees to the release.")}{" "}
          {impact?.items.every(({ kind }) => kind !== "part") &&
            t("Shared parts keep the methods and materials that they were published with, so their share of the effect is left out.")}
        </p>
      )}
    </Section>
  );
}
