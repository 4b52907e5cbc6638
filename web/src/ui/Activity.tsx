import type { ComponentChildren, VNode } from "preact";
import type { Effect, ModelEvent, Moved, Result } from "../api/types";
import { drawingDeed, withoutDrawingEchoes } from "../features/drawings/deeds";
import { pinDeed, withPinsFirst } from "../features/library/deeds";
import { unitDeed } from "../features/pieces/deeds";
import { type Criterion, grouped, inView, rateChange, shown, text, type View, viewsOf, when } from "../figures/format";
import { wornYield } from "../figures/worn";
import { rich, t, words } from "../language/language";
import type { Item } from "../state/feed";
import { split } from "../state/model";
import { nameOf } from "../state/names";
import { useProject } from "../state/project";
import { separateNotes } from "../state/provenance";
import { Avatar } from "./Avatar";
import { Named } from "./Entry";
import { appendedBy, creditOf, isBookkeeping, proposerOf, withLaterReasons } from "./record";
import { TeamLine } from "./TeamLine";

/** Returns the present name of the entry that had a path in some change, or undefined if that is not known. */
type Namer = (path: string) => string | undefined;

/** Says what an event did. The edits of a merge also say who made them, who is the proposer if the event names no one. */
function EventLine({ event, proposer, nameAt }: { event: ModelEvent; proposer?: string; nameAt: Namer }): VNode {
  const project = useProject();
  const [noun, op] = event.type.split(".");
  const id = split(event.path)[1];
  // The name of a cut, such as "grind", would read as part of the sentence.
  const showsName = op === "changed" && noun !== "cut" && event.field !== "name" && event.path.includes("/");
  const name = (
    <a href={project.historyUrl(event.path)}>
      <Named name={showsName ? nameAt(event.path) : undefined} id={id} />
    </a>
  );
  if (event.area === "team") return <TeamLine event={event} />;
  const credit = creditOf(event, proposer);
  const by = credit && <span class="quiet"> {t("by {0}|edit", credit)}</span>;
  const deed = drawingDeed(project.model, event) ?? unitDeed(project, event) ?? pinDeed(project, event);
  if (deed)
    return (
      <li>
        {deed}
        {by}
      </li>
    );
  const appended = noun === "measurement" && appendedBy(event);
  if (appended) {
    return (
      <li>
        {name} {words(event.field ?? "")} + <ins>{shown(event.field, appended)}</ins>
        {by}
      </li>
    );
  }
  if (op === "changed") {
    return (
      <li>
        {noun === "cut" && `${words(noun)} `}
        {name} {words(event.field ?? "")} {event.old != null && <del>{shown(event.field, event.old)}</del>} →{" "}
        <ins>{shown(event.field, event.new) || t("none")}</ins>
        {by}
      </li>
    );
  }
  if (op === "reordered")
    return (
      <li>
        {t("reordered the {0}", words(id))}
        {by}
      </li>
    );
  return (
    <li>
      {rich("{0} {1} {2}|event", words(op ?? ""), words(noun ?? ""), name)}
      {op === "renamed" && t(" to {0}", text(event.new))}
      {by}
    </li>
  );
}

/** Says in one line which batches were given a note of the process that made them. */
export function notesText(notes: ModelEvent[]): string {
  const names = notes
    .map(({ path }) => split(path)[1])
    .sort()
    .slice(0, 3);
  return t("the old process is noted on {0}", names.join(", ") + (notes.length > names.length ? ", …" : ""));
}

type Side = Pick<Result, "verdict" | "prediction"> & Criterion;

function EffectLine({ children, before, after }: { children: ComponentChildren; before: Side; after: Side }): VNode | null {
  const turned = before.verdict !== after.verdict;
  const change = rateChange(before, after);
  if (!turned && !change) return null;
  return (
    <li class={`effect ${turned ? after.verdict : ""}`}>
      {children} {change} {turned && <b>{`${words(before.verdict)} → ${words(after.verdict)}`}</b>}
    </li>
  );
}

/** Returns a requirement's figures before and after, in each view that either has. */
export function sidesOf({ before, after }: Moved): { key: string; title: string; before?: Result; after?: Result }[] {
  const views = new Map([before, after].flatMap((side) => (side ? viewsOf(side) : [])).map(({ key, title }) => [key, title]));
  const seen = (side: Result | null, key: View["key"]): Result | undefined => (side ? (inView(side, key) ?? side.made ?? side) : undefined);
  return [...views].map(([key, title]) => ({ key, title, before: seen(before, key), after: seen(after, key) }));
}

function Effects({ moved, whole, nameAt }: { moved: Moved[]; whole?: Effect | null; nameAt: Namer }): VNode {
  const project = useProject();
  const total = (side: "before" | "after", view?: "made" | "worn"): Side => {
    const all = whole?.[side].yield ?? undefined;
    const own = view === "worn" ? wornYield(all) : all?.made;
    return { verdict: "none", prediction: view ? (own ?? all?.made ?? all) : all };
  };
  return (
    <>
      {moved.slice(0, 6).flatMap((each) =>
        sidesOf(each).map(
          ({ key, title, before, after }) =>
            before &&
            after && (
              <EffectLine key={each.path + key} before={before} after={after}>
                <a href={project.entryUrl(each.path, key)}>
                  <Named name={nameAt(each.path)} id={split(each.path)[1]} />
                  {key && ` ${title}`}
                </a>
              </EffectLine>
            ),
        ),
      )}
      {whole && whole.moved_count > 6 && <li class="quiet">{t("and {0} more results", whole.moved_count - 6)}</li>}
      {whole && (
        <EffectLine before={total("before")} after={total("after")}>
          {t("product rejects")}
        </EffectLine>
      )}
      {(whole?.before.yield?.made ?? whole?.after.yield?.made) && (
        <EffectLine before={total("before", "made")} after={total("after", "made")}>
          {t("product rejects as made")}
        </EffectLine>
      )}
      {(whole?.before.yield?.worn ?? whole?.after.yield?.worn) && (
        <EffectLine before={total("before", "worn")} after={total("after", "worn")}>
          {t("product rejects when worn")}
        </EffectLine>
      )}
    </>
  );
}

interface Props {
  items: Item[];
  most?: number;
  /** Says that no change is missing between the items and the model. Only then can an id be trusted to lead to its name. */
  upToNow?: boolean;
  tools?: (item: Item) => ComponentChildren;
}

/** Lists who changed what, newest first. */
export function Activity({ items, most = 4, upToNow, tools }: Props): VNode {
  const { model } = useProject();
  const givenUp = items.flatMap(({ revision, events }) =>
    events.filter(({ type }) => /\.(renamed|removed)$/.test(type)).map(({ path }) => ({ revision, path })),
  );
  const namerOf =
    (item: Item): Namer =>
    (path) => {
      const mayBeAnother = givenUp.some((later) => later.revision >= item.revision && `${path}/`.startsWith(`${later.path}/`));
      return upToNow && !mayBeAnother ? nameOf(model, path) : undefined;
    };
  return (
    <ol class="activity">
      {withLaterReasons(items).map((item) => {
        const whole = item.events[0]?.type === "project.created";
        const { edits, notes } = separateNotes(item.events);
        const submits = edits.some(({ type }) => type === "proposal.submitted"); // A concession's proposal is opened in the same change.
        const told = (whole ? edits : withPinsFirst(withoutDrawingEchoes(edits))).filter(
          (event) => !isBookkeeping(event) && !(submits && event.type === "proposal.opened"),
        );
        if (told.length === 0 && notes.length === 0) return null;
        const copied = told.filter(({ type }) => type === "origin.noted");
        const listed = copied.length > 0 ? copied : told.slice(0, whole ? 1 : most);
        const more = (item.event_count ?? item.events.length) - item.events.length + told.length - listed.length;
        return (
          <li key={item.revision}>
            <Avatar name={item.author} />
            <div>
              <p>
                <b>{item.author}</b>
                <time class="quiet" dateTime={item.time} title={t("Revision {0}", item.revision)}>
                  {when(item.time)}
                </time>
                {tools?.(item)}
              </p>
              {item.reason && <q>{item.reason}</q>}
              {item.explained && <span class="quiet"> {t("(written later, {0})", when(item.explained.time))}</span>}
              <ul>
                {item.reverts && <li>{t("took back revision {0}", item.reverts)}</li>}
                {listed.map((event) => (
                  <EventLine key={event.type + event.path + event.field} event={event} proposer={proposerOf(item)} nameAt={namerOf(item)} />
                ))}
                {more > 0 && !whole && <li class="quiet">{t("and {0} more", grouped(more))}</li>}
                {notes.length > 0 && <li class="quiet">{notesText(notes)}</li>}
                <Effects moved={item.moved ?? item.effect?.moved ?? []} whole={item.effect} nameAt={namerOf(item)} />
              </ul>
            </div>
          </li>
        );
      })}
    </ol>
  );
}
