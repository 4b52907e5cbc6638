import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import { useLoaded } from "../../api/load";
import type { PiecesAssessment, PiecesTrial } from "../../api/types";
import { language, rich, t } from "../../language/language";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { useDraftForm } from "../../ui/draft";
import { Failure, Notice, Section } from "../../ui/Page";
import { Assessment } from "./Assessment";
import { atRevision } from "./query";
import { Rescuers } from "./Rescuers";
import { isOut, useMayAsk } from "./Standing";

interface FormProps {
  trial: PiecesTrial;
  assessment: PiecesAssessment;
  partners: string[];
  decision: string;
  onDecide: (decision: string) => void;
  stale: boolean;
}

function DecisionForm({ trial, assessment, partners, decision, onDecide, stale }: FormProps): VNode {
  const project = useProject();
  const { onSubmit, busy, error, field } = useDraftForm(`concession ${assessment.full_name}`, async ({ value, revision, send }) => {
    const body = { ...trial, decision, reason: value("reason"), with: decision === "use_with" ? partners : [] };
    const { number } = await send("POST", `concessions?revision=${revision}&lang=${language}`, body);
    go(project.url("proposals", String(number), "review"));
  });
  const usable = isOut(assessment) || Boolean(assessment.concession);
  const choices: [string, string, boolean][] = [
    ["use", t("Use as it is"), usable],
    ["use_with", t("Use only with the chosen pieces ({0})", partners.length), usable && partners.length > 0],
    ["rework", t("Rework|decision"), true],
    ["scrap", t("Scrap|decision"), !assessment.build],
  ];
  const chosen = choices.some(([value, , possible]) => possible && value === decision);
  return (
    <Section title={t("Decision|piece")} lead={t("It holds once a designer has approved its proposal, and that is merged.")}>
      <form class="piece-decision" onSubmit={onSubmit}>
        <div class="rescuers" role="radiogroup" aria-label={t("Decision|piece")}>
          {choices.map(([value, title, possible]) => (
            <label key={value} class="beside">
              <input
                type="radio"
                name="decision"
                disabled={!possible}
                checked={possible && decision === value}
                onChange={() => onDecide(value)}
              />
              <span>{title}</span>
            </label>
          ))}
        </div>
        <div class="inline">
          <textarea
            class="wide"
            {...field("reason")}
            rows={1}
            required
            maxLength={4000}
            aria-label={t("Reason")}
            placeholder={t("Reason")}
          />
          <button type="submit" class="primary" disabled={busy || stale || !chosen}>
            {assessment.unrecorded ? t("Record the value and ask for approval") : t("Ask for approval|piece")}
          </button>
        </div>
      </form>
      <Failure error={error} />
    </Section>
  );
}

interface Props {
  trial: PiecesTrial;
  /** Says that the user has typed something else since the trial. */
  outdated?: boolean;
  onlyIfUndecided?: boolean;
}

/** Assesses a piece, and lets the user ask for a decision on it. */
export function Decide({ trial, outdated = false, onlyIfUndecided }: Props): VNode {
  const project = useProject();
  const mayAsk = useMayAsk();
  const path = atRevision(project, "assessments");
  const { data: assessment, error, busy } = useLoaded(path, () => call<PiecesAssessment>("POST", path, trial));
  const [chosen, setChosen] = useState<string[]>([]);
  const [decision, setDecision] = useState("");
  if (!assessment) return error ? <Failure error={error} /> : <p class="refining">{t("Solving…")}</p>;
  const asked = project.team?.proposals.findLast(({ piece, state }) => piece === assessment.full_name && state === "submitted");
  const decides = mayAsk && !asked && (assessment.undecided || !onlyIfUndecided);
  const rescuers = assessment.verdict === "pass" ? [] : (assessment.rescued_by ?? []);
  const partners = chosen.filter((serial) => rescuers.includes(serial));
  function choose(serials: string[]): void {
    setChosen(serials);
    setDecision(serials.length > 0 ? "use_with" : "");
  }
  return (
    <>
      <Failure error={error} />
      <div class="stack" data-stale={busy || outdated}>
        <Assessment assessment={assessment}>
          <Rescuers serials={rescuers} chosen={partners} onChoose={decides ? choose : undefined} />
        </Assessment>
      </div>
      {asked && !onlyIfUndecided && (
        <Notice kind="warning">
          {rich(
            "A concession on it is already in review: {0}",
            <a href={project.url("proposals", String(asked.number), "review")}>{asked.title}</a>,
          )}
        </Notice>
      )}
      {decides && (
        <DecisionForm
          trial={trial}
          assessment={assessment}
          partners={partners}
          decision={decision}
          onDecide={setDecision}
          stale={busy || outdated}
        />
      )}
    </>
  );
}
