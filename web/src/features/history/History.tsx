import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { call } from "../../api/client";
import { useDocument, useLoaded, useRefresh } from "../../api/load";
import type { Difference as Comparison, Effect, GatewayEffectList, GatewayTrendPage } from "../../api/types";
import { t, words } from "../../language/language";
import type { Item } from "../../state/feed";
import { split } from "../../state/model";
import { useProject } from "../../state/project";
import { go, parameter } from "../../state/router";
import { Activity } from "../../ui/Activity";
import { Trend } from "../../ui/charts/Trend";
import { useSubmit } from "../../ui/form";
import { Failure, Page, Section } from "../../ui/Page";
import { entryName, mayExplain } from "../../ui/record";
import { Difference } from "./Difference";
import { Reason } from "./Reason";
import { Revert } from "./Revert";

/** Asks for the effects of some changes, a few seconds' work at a time, until it has them all. */
function useChangeEffects(revisions: number[]): { effects: Record<number, Effect | null>; solving: boolean; error?: string } {
  const project = useProject();
  const known = useRef<Record<number, Effect | null>>({});
  const missing = revisions.filter((revision) => !(revision in known.current)).join();
  const loading = useLoaded(missing || null, async () => {
    Object.assign(known.current, (await call<GatewayEffectList>("GET", project.api("effects", { of: missing }))).effects);
  });
  const solving = Boolean(missing) && !loading.error;
  useRefresh(loading, solving ? 1000 : undefined); // An answer may hold none of them.
  return { effects: known.current, solving, error: loading.error };
}

/** Names the dialog that is open, and the change that it is about. */
interface Asked {
  dialog: typeof Revert | typeof Reason;
  item: Item;
}

function Tools({ item, onAsk }: { item: Item; onAsk: (asked: Asked) => void }): VNode {
  const project = useProject();
  const { revision, author, events, reason } = item;
  const edits = revision > 1 && events.some(({ area }) => area !== "team");
  const editable = edits && (!project.readOnly || (author === project.author && events.some(({ path }) => project.mayEdit(path))));
  const mine = author === project.author;
  const resizes = events.some(({ type, field }) => type === "dimension.changed" && field === "size");
  const tracesUnits = resizes && !project.proposal && project.model.ids("measurements").length > 0;
  return (
    <span class="tools">
      {editable && !project.place && mayExplain(item, project.author) && (
        <button type="button" class="flat" onClick={() => onAsk({ dialog: Reason, item })}>
          {reason ? t("Edit the reason") : t("Add a reason")}
        </button>
      )}
      {editable && (
        <button type="button" class="flat" onClick={() => onAsk({ dialog: Revert, item })}>
          {mine ? t("Undo") : t("Revert")}
        </button>
      )}
      {edits && <a href={`${project.url("history", "compare")}?from=${revision - 1}&to=${revision}`}>{t("Compare")}</a>}
      {tracesUnits && <a href={`${project.main.url("pieces", "trace")}?change=${revision}`}>{t("Trace units")}</a>}
      {project.proposal ? (
        <span>{t("Revision {0}", revision)}</span>
      ) : (
        <a href={project.main.url("revisions", String(revision))}>{t("Revision {0}", revision)}</a>
      )}
    </span>
  );
}

export function History(): VNode {
  const project = useProject();
  const entry = parameter("entry") ?? "";
  const [section, id] = split(entry);
  const traced = section === "requirements" && project.model.get(entry) !== undefined;
  const query = { revision: project.revision, before: parameter("before") ?? project.revision + 1, limit: 50, events: 30, entry };
  const { data, error, busy } = useDocument<GatewayTrendPage>(project.api(traced ? `trend/${encodeURIComponent(id)}` : "history", query));
  const changes = data?.changes ?? [];
  const { effects, solving, error: unsolved } = useChangeEffects(changes.map(({ revision }) => revision));
  const older = data?.next && new URL(data.next, location.href).searchParams.get("before");
  const [asked, setAsked] = useState<Asked>();
  useEffect(() => project.select(entry), [entry]);
  const whole = t("Every change is kept, with what it did to the results. The newest is revision {0}.", project.revision);
  return (
    <Page
      title={entry ? t("History of {0}", entryName(entry, project.model)) : t("History")}
      lead={
        entry
          ? traced
            ? t("Each change that edited it, or moved its figures.")
            : t("Each change that edited it, also under an earlier id.")
          : whole
      }
      tools={
        <>
          {(solving || busy) && !error && <span class="refining">{t("Solving past revisions…")}</span>}
          {entry && <a href={project.url("history")}>{t("All changes")}</a>}
        </>
      }
    >
      <Failure error={error ?? unsolved} />
      {traced && changes.length > 0 && (
        <div class="pair">
          <Section title={t("Margin")} lead={words(changes[0]?.after?.unit ?? "")}>
            <Trend points={changes.toReversed()} of="margin" />
          </Section>
          <Section title={t("Rejects")}>
            <Trend points={changes.toReversed()} of="rejects" />
          </Section>
        </div>
      )}
      {data && changes.length === 0 && <p class="empty">{t("No change is about it.")}</p>}
      <Activity
        upToNow={!entry && parameter("before") === null}
        items={changes.map(({ before, after, ...change }) => ({
          ...change,
          effect: effects[change.revision],
          moved: traced ? [{ path: entry, before, after }] : undefined,
        }))}
        most={30}
        tools={(item) => <Tools item={item} onAsk={setAsked} />}
      />
      {asked && <asked.dialog item={asked.item} onClose={() => setAsked(undefined)} />}
      {older && <a href={`${project.historyUrl(entry)}&before=${older}`}>{t("Older changes")}</a>}
    </Page>
  );
}

export function Compare(): VNode {
  const project = useProject();
  const [from, to] = [Number(parameter("from")) || 1, Number(parameter("to")) || project.revision];
  const { data, error, busy } = useDocument<Comparison>(project.api("compare", { from, to }));
  const { onSubmit } = useSubmit((value) => go(`${project.url("history", "compare")}?from=${value("from")}&to=${value("to")}`));
  const baselines = project.proposal ? [] : (project.main.team?.baselines ?? []);
  const name = (revision: number): string => baselines.findLast((each) => each.revision === revision)?.name ?? t("revision {0}", revision);
  return (
    <Page
      title={t("From {0} to {1}", name(from), name(to))}
      tools={
        <form class="inline" key={`${from} ${to}`} onSubmit={onSubmit}>
          <input name="from" type="number" aria-label={t("From revision")} min={1} required defaultValue={from} />
          <input name="to" type="number" aria-label={t("To revision")} min={1} required defaultValue={to} />
          <button type="submit">{t("Compare")}</button>
          {to < project.revision && (
            <a class="link" href={`${project.url("history", "compare")}?from=${from}`}>
              {t("Up to the newest")}
            </a>
          )}
        </form>
      }
    >
      <Failure error={error} />
      <div class="stack" data-stale={busy}>
        {data ? <Difference difference={data} /> : busy && <p class="refining">{t("Solving both…")}</p>}
      </div>
    </Page>
  );
}
