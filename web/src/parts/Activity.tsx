import type { ComponentChildren, VNode } from "preact";
import { rejects, text, viewsOf, when, words } from "../format";
import type { Item } from "../state/feed";
import { split } from "../state/model";
import { useProject } from "../state/project";
import type { Approval, Effect, Moved } from "../state/team";
import type { ModelEvent, Result } from "../state/types";
import { Avatar } from "./Avatar";

interface Facts {
  name?: string;
  title?: string;
  text?: string;
  entry?: string;
  author?: string;
  revision?: number;
  approvals?: Approval[];
}

function TeamLine({ event }: { event: ModelEvent }): VNode {
  const { main } = useProject();
  const [noun, verb] = event.type.split(".");
  const id = event.path.slice(event.path.indexOf("/") + 1);
  const facts = (event.new ?? {}) as Facts;
  switch (noun) {
    case "member":
      return (
        <li>
          <b>{id}</b> {verb === "removed" ? "is no longer a member" : `is now: ${text(event.new)}`}
        </li>
      );
    case "stage":
      return <li>{`stage ${words(text(event.old))} → ${words(text(event.new))}`}</li>;
    case "baseline":
      return (
        <li>
          {`${verb} the baseline`} <a href={main.url("baselines", id)}>{facts.name}</a>
        </li>
      );
    case "proposal":
      return (
        <li>
          {`${verb} the proposal`} <a href={main.url("proposals", id, "review")}>{facts.title}</a>
          {facts.approvals && (
            <div>{`proposed by ${facts.author}, approved by ${[...new Set(facts.approvals.map(({ author }) => author))].join(", ")}`}</div>
          )}
          {verb === "declined" && <q> {facts.text}</q>}
        </li>
      );
    case "thread":
      return (
        <li>
          {facts.text ? "commented on" : `${verb} a thread on`}{" "}
          <a href={main.storyUrl(facts.entry ?? "")}>{entryName(facts.entry ?? "")}</a>
          {facts.text && <q class="clamped">{facts.text}</q>}
        </li>
      );
    case "branch":
      return <li>{`took in the main line up to revision ${facts.revision}`}</li>;
    default:
      return <li>started it</li>;
  }
}

export function entryName(path: string): string {
  const [section, id] = split(path);
  return section === "proposals" ? `proposal ${id}` : id;
}

function EventLine({ event }: { event: ModelEvent }): VNode {
  const project = useProject();
  const [noun, op] = event.type.split(".");
  const id = split(event.path)[1];
  const name = <a href={project.storyUrl(event.path)}>{id}</a>;
  if (event.area === "team") return <TeamLine event={event} />;
  if (op === "changed") {
    return (
      <li>
        {noun === "cut" && "cut "}
        {name} {words(event.field ?? "")} {event.old != null && <del>{text(event.old)}</del>} → <ins>{text(event.new) || "none"}</ins>
      </li>
    );
  }
  if (op === "reordered") return <li>{`reordered the ${id}`}</li>;
  return (
    <li>
      {op} {words(noun ?? "")} {name}
      {op === "renamed" && ` to ${text(event.new)}`}
    </li>
  );
}

type Side = Pick<Result, "verdict" | "prediction">;

function EffectLine({ children, before, after }: { children: ComponentChildren; before: Side; after: Side }): VNode | null {
  const turned = before.verdict !== after.verdict;
  const [from, to] = [rejects(before.prediction), rejects(after.prediction)];
  if (!turned && from === to) return null;
  return (
    <li class={`effect ${turned ? after.verdict : ""}`}>
      {children} {from && to && from !== to && `${from} → ${to} ppm`} {turned && <b>{`${before.verdict} → ${after.verdict}`}</b>}
    </li>
  );
}

/** Returns a requirement's figures before and after, in each view that either has. */
export function sidesOf({ before, after }: Moved): { key: string; title: string; before?: Result; after?: Result }[] {
  const views = new Map([before, after].flatMap((side) => (side ? viewsOf(side) : [])).map(({ key, title }) => [key, title]));
  const seen = (side: Result | null, key: "" | "made" | "worn"): Result | undefined =>
    (key && (side?.[key] ?? side?.made)) || side || undefined;
  return [...views].map(([key, title]) => ({ key, title, before: seen(before, key), after: seen(after, key) }));
}

export function useMovedUrl(): (path: string, view: string) => string {
  const project = useProject();
  return (path, view) => {
    const [section, id] = split(path);
    return section === "requirements" ? project.viewUrl(id, view) : project.url(section === "frames" ? section : "process", id);
  };
}

function Effects({ moved, whole }: { moved: Moved[]; whole?: Effect | null }): VNode {
  const url = useMovedUrl();
  const total = (side: "before" | "after", view?: "made" | "worn"): Side => {
    const all = whole?.[side].yield;
    return { verdict: "none", prediction: view ? (all?.[view] ?? all?.made ?? all) : all };
  };
  return (
    <>
      {moved.slice(0, 6).flatMap((each) =>
        sidesOf(each).map(
          ({ key, title, before, after }) =>
            before &&
            after && (
              <EffectLine key={each.path + key} before={before} after={after}>
                <a href={url(each.path, key)}>{split(each.path)[1] + (key && ` ${title}`)}</a>
              </EffectLine>
            ),
        ),
      )}
      {whole && whole.moved_count > 6 && <li class="quiet">{`and ${whole.moved_count - 6} more results`}</li>}
      {whole && (
        <EffectLine before={total("before")} after={total("after")}>
          product rejects
        </EffectLine>
      )}
      {(whole?.before.yield.made ?? whole?.after.yield.made) && (
        <EffectLine before={total("before", "made")} after={total("after", "made")}>
          product rejects as made
        </EffectLine>
      )}
    </>
  );
}

interface Props {
  items: Item[];
  most?: number;
  tools?: (item: Item) => ComponentChildren;
}

/** Who changed what, newest first. */
export function Activity({ items, most = 4, tools }: Props): VNode {
  return (
    <ol class="activity">
      {items.map((item) => {
        const whole = item.events[0]?.type === "project.created";
        const shown = item.events.slice(0, whole ? 1 : most);
        const more = (item.event_count ?? item.events.length) - shown.length;
        return (
          <li key={item.revision}>
            <Avatar name={item.author} />
            <div>
              <p>
                <b>{item.author}</b>
                <time class="quiet" dateTime={item.time} title={`Revision ${item.revision}`}>
                  {when(item.time)}
                </time>
                {tools?.(item)}
              </p>
              {item.reason && <q>{item.reason}</q>}
              <ul>
                {item.reverts && <li>{`took back revision ${item.reverts}`}</li>}
                {shown.map((event) => (
                  <EventLine key={event.type + event.path + event.field} event={event} />
                ))}
                {more > 0 && !whole && <li class="quiet">{`and ${more.toLocaleString("en")} more`}</li>}
                <Effects moved={item.moved ?? item.effect?.moved ?? []} whole={item.effect} />
              </ul>
            </div>
          </li>
        );
      })}
    </ol>
  );
}
