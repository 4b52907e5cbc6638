import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Team } from "../../api/types";
import { when } from "../../figures/format";
import { language, t, words } from "../../language/language";
import { useProject } from "../../state/project";
import { owns, ownsAny, stages } from "../../state/team";
import { Badge } from "../../ui/Badge";
import { useDraftForm } from "../../ui/draft";
import { useAction } from "../../ui/form";
import { Failure, Page, Section } from "../../ui/Page";
import { Guests } from "./Guests";
import { Release } from "./Release";

function Row({ baseline }: { baseline: Team["baselines"][number] }): VNode {
  const project = useProject();
  const { number, name, note, revision, verdict, version, author, time, released, waiver, no_waiver, moved } = baseline;
  const [releasing, setReleasing] = useState(false);
  const mayRelease = owns(project.role, "design") && !project.main.team?.archived;
  return (
    <tr>
      <td class="wrap">
        <a href={project.main.url("baselines", String(number))}>{name}</a> <span class="quiet">{note}</span>
        <small title={`tolchain ${version}`}>{t("Revision {0}, by {1}, {2}", revision, author, when(time))}</small>
        {waiver && <p class="prose">{t("Waiver: {0}", waiver)}</p>}
        {no_waiver && <p class="bad">{t("It does not pass, and has no waiver.")}</p>}
      </td>
      <td>
        <Badge verdict={verdict} />
      </td>
      <td>
        {released && `${released.author}, ${when(released.time)}`}
        {!released && mayRelease && (
          <button type="button" onClick={() => setReleasing(true)}>
            {t("Release")}
          </button>
        )}
        {releasing && <Release baseline={baseline} onClose={() => setReleasing(false)} />}
      </td>
      <td>
        {moved ? (
          <a href={`${project.main.url("history", "compare")}?from=${revision}`}>{t("Has moved since")}</a>
        ) : (
          <span class="quiet">{t("Not edited since")}</span>
        )}
      </td>
      <td class="right">
        <a class="button" download href={`/api/v1/${project.main.api("report", { baseline: number, format: "pdf", lang: language })}`}>
          ↓ {t("Report to sign")}
        </a>
      </td>
    </tr>
  );
}

export function Baselines(): VNode {
  const project = useProject();
  const { baselines = [], stage: current } = project.main.team ?? {};
  const staging = useAction();
  const { onSubmit, busy, error, field } = useDraftForm("baseline", ({ value, revision, send }) =>
    send("POST", `baselines?revision=${revision}`, { name: value("name"), note: value("note") }),
  );
  return (
    <Page title={t("Baselines")} lead={t("A baseline names a revision, and keeps its results as they were signed off. It never changes.")}>
      {ownsAny(project.role) && !project.main.team?.archived && (
        <form class="inline" onSubmit={onSubmit}>
          <label>
            {t("Name")}
            <input {...field("name")} required maxLength={100} placeholder={t("Issue A")} />
          </label>
          <label class="wide">
            {t("Note")}
            <input {...field("note")} />
          </label>
          <button type="submit" class="primary" disabled={busy}>
            {t("Make a baseline of revision {0}", project.revision)}
          </button>
        </form>
      )}
      <Failure error={error} />
      {baselines.length === 0 ? (
        <p class="empty">
          {t("There is no baseline yet. Make one when the design is ready for review, and release it when it goes to the shop.")}
        </p>
      ) : (
        <table class="list">
          <thead>
            <tr>
              <th>{t("Baseline")}</th>
              <th>{t("Verdict")}</th>
              <th>{t("Released")}</th>
              <th>{t("Main line")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {baselines.toReversed().map((baseline) => (
              <Row key={baseline.number} baseline={baseline} />
            ))}
          </tbody>
        </table>
      )}
      {baselines.length > 0 && <Guests />}
      <Section title={t("Stage")} lead={t("Where the product is in its life. It changes no one's rights.")}>
        <div class="stages">
          {stages.map((stage) => (
            <button
              key={stage}
              type="button"
              aria-pressed={stage === current}
              disabled={project.readOnly}
              onClick={() => staging.run(() => project.teamAction("PUT", "stage", { stage }))}
            >
              {words(stage)}
            </button>
          ))}
        </div>
        <Failure error={staging.error} />
      </Section>
    </Page>
  );
}
