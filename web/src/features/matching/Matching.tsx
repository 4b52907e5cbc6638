import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { call } from "../../api/client";
import { useLoaded } from "../../api/load";
import type { AppStock, GatewayPickList } from "../../api/types";
import { capital, grouped } from "../../figures/format";
import { rich, t } from "../../language/language";
import { warningsOf } from "../../language/server";
import { useProject } from "../../state/project";
import { go, parameter } from "../../state/router";
import { Entry } from "../../ui/Entry";
import { Failure, Notice, Page } from "../../ui/Page";
import { Gain } from "./Gain";
import { LeftOver, PickList } from "./PickList";
import { type Choice, type Search, useSearch } from "./search";

/** A stock with no more pieces of any part than this is matched as soon as the screen opens. */
const matchedAtOnce = 100;

function chosenParts(stock: AppStock, { parts }: Choice): AppStock["parts"] {
  const named = stock.parts.filter(({ part }) => parts.split(",").includes(part));
  return named.length > 0 ? named : stock.parts;
}

/** Returns how many pieces of the most plentiful part a choice takes. */
function mostPieces(stock: AppStock, choice: Choice): number {
  return Math.min(Math.max(...chosenParts(stock, choice).map(({ free }) => free)), Number(choice.oldest) || Infinity);
}

function Chooser({ stock, choice, search }: { stock: AppStock; choice: Choice; search: Search }): VNode {
  const project = useProject();
  const chosen = chosenParts(stock, choice).map(({ part }) => part);
  function choose(change: Partial<Choice>): void {
    const query = new URLSearchParams(Object.entries({ ...choice, ...change }).filter(([, value]) => value));
    go(`${project.url("matching")}?${query}`, true);
  }
  function toggle(toggled: string): void {
    const parts = stock.parts.map(({ part }) => part).filter((part) => chosen.includes(part) !== (part === toggled));
    choose({ parts: parts.length === stock.parts.length ? "" : parts.join(",") });
  }
  function submit(event: Event): void {
    event.preventDefault();
    search.start(choice);
  }
  return (
    <>
      <form class="inline matching-choice unprinted" aria-label={t("Parts to match")} onSubmit={submit}>
        {stock.parts.map(({ part, free }) => (
          <label key={part} class="beside matched-part">
            <input type="checkbox" checked={chosen.includes(part)} disabled={chosen.join() === part} onChange={() => toggle(part)} />
            <Entry path={`parts/${part}`} />
            <span class="quiet">{t("free: {0}", grouped(free))}</span>
          </label>
        ))}
        <label class="beside">
          {t("Only the oldest")}
          <input
            type="number"
            min={1}
            placeholder={t("all|pieces to match")}
            value={choice.oldest}
            onInput={(event) => choose({ oldest: event.currentTarget.value })}
          />
        </label>
        <button type="submit" class="primary" disabled={search.busy}>
          {search.busy ? t("Searching…") : t("Match the pieces")}
        </button>
        {search.busy && (
          <button type="button" onClick={search.cancel}>
            {t("Cancel")}
          </button>
        )}
      </form>
      {mostPieces(stock, choice) > stock.max_pieces && !search.error && (
        <Notice kind="warning">
          {t("The server matches up to {0} pieces of a part at a time.", grouped(stock.max_pieces))}{" "}
          <button type="button" class="link" onClick={() => choose({ oldest: String(stock.max_pieces) })}>
            {t("Take the oldest")}
          </button>
        </Notice>
      )}
    </>
  );
}

function Outcome({ list, stock, stale }: { list: GatewayPickList; stock: AppStock; stale: boolean }): VNode {
  const project = useProject();
  const undecided = list.units.filter((unit) => unit.undecided).length;
  const unmatched = stock.parts.some(({ part }) => !list.parts.some((matched) => matched.part === part));
  return (
    <div class="matching" data-stale={stale}>
      <p class="printed">
        <b>{project.name}</b> · {t("Revision {0}", list.revision)}
      </p>
      {list.count > 0 && <Gain list={list} />}
      {list.count === 0 && (
        <Notice kind="fail">
          {list.exact ? t("No good unit can be built from these pieces.") : t("No good unit was found among these pieces.")}
        </Notice>
      )}
      {warningsOf(list).map((warning) => (
        <Notice key={warning} kind="warning">
          {capital(warning)}.
        </Notice>
      ))}
      {unmatched && list.parts.length > 1 && (
        <Notice kind="warning">{t("The parts that are not matched are taken as made, whatever was measured on them.")}</Notice>
      )}
      {undecided > 0 && (
        <Notice kind="warning">
          {t(
            "Sets with a piece that is out of its drawing limits and has no concession yet: {0}. They hold, but need one before they are built.",
            undecided,
          )}
        </Notice>
      )}
      {list.count > 0 && <PickList list={list} />}
      <LeftOver parts={list.parts} />
    </div>
  );
}

export function Matching(): VNode {
  const project = useProject();
  const path = project.api("matching/stock");
  const { data: stock, error } = useLoaded(`${path} ${project.revision}`, () => call<AppStock>("GET", path));
  const search = useSearch(project);
  const { found } = search;
  const choice = { parts: parameter("parts") ?? "", oldest: parameter("oldest") ?? "" };
  const stocked = Boolean(stock?.parts.length);
  useEffect(() => {
    if (stock && stocked && !found && mostPieces(stock, choice) <= matchedAtOnce) search.start(choice);
  }, [stocked]);
  const otherChoice = found !== undefined && (found.choice.parts !== choice.parts || found.choice.oldest !== choice.oldest);
  return (
    <Page title={t("Matching")} lead={t("Which free pieces to put together, so that the most units meet every requirement.")}>
      <Failure error={error} />
      {stock && !stocked && (
        <p class="empty">
          {rich(
            "No piece has a serial yet. In {0}, record batches of two or more parts with their serials, and they can be matched here.",
            <a href={project.url("measurements")}>{t("Measurements")}</a>,
          )}
        </p>
      )}
      {stock && stocked && <Chooser stock={stock} choice={choice} search={search} />}
      <Failure error={search.error} />
      {stocked && !found && !search.busy && !search.error && (
        <p class="empty">{t("Choose the parts, and match their pieces to get a pick list.")}</p>
      )}
      {found && !search.busy && found.list.revision < project.revision && (
        <Notice kind="warning">
          {t(
            "This list is of revision {0}, and the project has changed since. Some of its pieces may have been built. Match again for a new list.",
            found.list.revision,
          )}
        </Notice>
      )}
      {otherChoice && !search.busy && (
        <Notice kind="warning">{t("This list is for another choice of parts or pieces. Match again for a new list.")}</Notice>
      )}
      {stock && stocked && found && <Outcome list={found.list} stock={stock} stale={search.busy} />}
    </Page>
  );
}
