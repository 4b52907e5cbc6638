import type { VNode } from "preact";
import { rejects, text, viewsOf, when, words } from "../format";
import type { Effect, Item } from "../state/feed";
import { split } from "../state/model";
import { useProject } from "../state/project";
import type { ModelEvent, Result } from "../state/types";
import { Avatar } from "./Avatar";

function EventLine({ event }: { event: ModelEvent }): VNode {
  const [noun, op] = event.type.split(".");
  const id = split(event.path)[1];
  if (op === "changed") {
    return (
      <li>
        {noun === "cut" && "cut "}
        <b>{id}</b> {words(event.field ?? "")} {event.old != null && <del>{text(event.old)}</del>} → <ins>{text(event.new) || "none"}</ins>
      </li>
    );
  }
  if (op === "created" || op === "reordered") return <li>{`${op} the ${id}`}</li>;
  return (
    <li>
      {op} {words(noun ?? "")} <b>{id}</b>
      {op === "renamed" && ` to ${text(event.new)}`}
    </li>
  );
}

function EffectLine({ name, href, before, after }: { name: string; href: string; before: Result; after: Result }): VNode | null {
  const turned = before.verdict !== after.verdict;
  const [from, to] = [rejects(before.prediction), rejects(after.prediction)];
  if (!turned && from === to) return null;
  return (
    <li class={`effect ${turned ? after.verdict : ""}`}>
      <a href={href}>{name}</a> {from && to && from !== to && `${from} → ${to} ppm`}{" "}
      {turned && <b>{`${before.verdict} → ${after.verdict}`}</b>}
    </li>
  );
}

function Effects({ effects }: { effects: Effect[] }): VNode {
  const project = useProject();
  return (
    <>
      {effects
        .slice(0, 6)
        .flatMap(({ requirement, before, after }) =>
          viewsOf(after).map(({ key, title, result }) => (
            <EffectLine
              key={requirement + key}
              name={key ? `${requirement} ${title}` : requirement}
              href={project.viewUrl(requirement, key)}
              before={(key && (before[key] ?? before.made)) || before}
              after={result}
            />
          )),
        )}
    </>
  );
}

/** Who changed what, newest first. */
export function Activity({ items, most = 4 }: { items: Item[]; most?: number }): VNode {
  return (
    <ol class="activity">
      {items.map((item) => {
        const shown = item.events.slice(0, item.revision === 1 ? 1 : most);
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
              </p>
              {item.reason && <q>{item.reason}</q>}
              <ul>
                {shown.map((event) => (
                  <EventLine key={event.type + event.path + event.field} event={event} />
                ))}
                {more > 0 && item.revision > 1 && <li class="quiet">and {more.toLocaleString("en")} more</li>}
                {item.effects && <Effects effects={item.effects} />}
              </ul>
            </div>
          </li>
        );
      })}
    </ol>
  );
}
