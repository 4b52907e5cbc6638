import type { VNode } from "preact";
import { findingsOf, ruleAndOthers, shownVerdict, subjectOf } from "../features/overview/cause";
import { wornYield } from "../figures/worn";
import { t } from "../language/language";
import { countWaiting } from "../state/lines";
import { useProject } from "../state/project";
import type { Direction } from "../state/undo";
import { Avatar } from "../ui/Avatar";
import { Badge } from "../ui/Badge";
import { Rejects } from "../ui/Figure";
import { TopBar } from "../ui/TopBar";

function connectionText(connected: boolean, saving: boolean, waiting: number): string {
  if (saving) return waiting > 0 ? t("Saving…") : t("Live");
  const state = connected ? t("Not saving") : t("Reconnecting…");
  return waiting > 0 ? state + t(" {0, plural, one {# edit} other {# edits}} kept", waiting) : state;
}

function Status(): VNode {
  const opened = useProject();
  const project = opened.frozen ? opened.main : opened;
  const saving = project.live && !project.trouble;
  return (
    <output class={saving ? "status" : "status down"} aria-label={t("Connection")}>
      {project.gone ? t("No access") : connectionText(project.live, saving, countWaiting())}
    </output>
  );
}

function Reverse({ direction, title, keys }: { direction: Direction; title: string; keys: string }): VNode {
  const { editor, mayRecord } = useProject();
  const next = mayRecord ? editor.history.next(direction) : undefined;
  return (
    <button
      type="button"
      class={`flat ${direction}`}
      title={next ? `${title}: ${next} (${keys})` : `${title} (${keys})`}
      disabled={next === undefined}
      onClick={() => editor.reverse(direction)}
    >
      <svg class="glyph" viewBox="0 0 16 16" aria-hidden="true">
        <path d="M5.5 3 2.5 6l3 3M2.5 6h7.5a3.5 3.5 0 0 1 0 7H7" />
      </svg>
      <span class="unseen">{title}</span>
    </button>
  );
}

/** Shows the verdict, the rule that decides it if it is no pass, and the reject rates. */
export function Summary(): VNode {
  const project = useProject();
  const { standing } = project;
  const findings = findingsOf(project);
  const { cause } = findings;
  const failing = (view: "made" | "worn"): boolean =>
    [...project.results.of("requirements").values()].some((result) => result[view]?.verdict === "fail");
  const [made, worn] = [standing?.yield?.made, failing("worn") && !failing("made") ? wornYield(standing?.yield) : undefined];
  const [other, title] = worn ? [worn, t("worn")] : [made, t("as made")];
  const inConditions = standing?.yield?.in_conditions;
  const drawn = other ? t("as drawn") : t("rejects|before a rate");
  const withConditions = other ? t("all conditions") : t("rejects, all conditions");
  const unsure = [...project.results.of("requirements").values()].some((result) => result.worn?.refining);
  const hasVerdict = !findings.unjudged || project.results.of("requirements").size > 0;
  const hasRates = !findings.unlimited && standing?.verdict !== "error";
  const why = cause && `${subjectOf(cause)}: ${ruleAndOthers(cause, findings)}`;
  return (
    <span class="summary figures" data-testid="summary">
      {hasVerdict && <Badge verdict={shownVerdict(standing?.verdict, findings)} unsure={unsure} />}
      <span class="lines">
        {why && (
          <span class="why" title={why}>
            {why}
          </span>
        )}
        {hasRates && (
          <span class="rates">
            <span title={inConditions ? t("These rates also count the units that fail in any operating condition.") : undefined}>
              <span class="quiet">{inConditions ? withConditions : drawn} </span>
              <Rejects prediction={standing?.yield ?? undefined} refining={standing?.refining} />
            </span>
            {other && (
              <span class={worn || failing("made") ? "bad" : undefined}>
                <span class="quiet">{title}</span> <Rejects prediction={other} refining={other.refining} />
              </span>
            )}
          </span>
        )}
      </span>
    </span>
  );
}

/** Shows how the product stands, who else is here, and whether edits are being saved. */
export function Bar(): VNode {
  const project = useProject();
  const people = new Map(project.presence.others().map(({ name, at }) => [name, at]));
  return (
    <TopBar>
      <b class="title" title={project.name}>
        {project.name}
      </b>
      <Summary />
      <span class="spacer" />
      <ul class="people" aria-label={t("Who else is here")}>
        {[...people].slice(0, 6).map(([name, at]) => (
          <li key={name} title={`${name}: ${at.replaceAll("/", " › ")}`}>
            <Avatar name={name} />
            <span class={people.size > 2 ? "unseen" : undefined}>{name}</span>
          </li>
        ))}
        {people.size > 6 && <li>+{people.size - 6}</li>}
      </ul>
      <Reverse direction="undo" title={t("Undo")} keys="Ctrl+Z" />
      <Reverse direction="redo" title={t("Redo")} keys="Ctrl+Shift+Z" />
      <Status />
    </TopBar>
  );
}
