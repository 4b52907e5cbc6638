// These functions read the record of changes for the screens that show it.

import type { Change, ModelEvent, Value } from "../api/types";
import { t, words } from "../language/language";
import { type Model, split } from "../state/model";
import { nameAndId } from "../state/names";

/** The threads of a removed entry are kept under its path with this prefix. */
const removedPrefix = "removed/";

export function isRemoved(path: string): boolean {
  return path.startsWith(removedPrefix);
}

/** Says which entry a path is. With a model, an entry that has a name is given by that, and then by its id. */
export function entryName(path: string, model?: Model): string {
  if (isRemoved(path)) return t("{0} (removed)", entryName(path.slice(removedPrefix.length)));
  const [section, id] = split(path);
  if (section === "proposals") return t("proposal {0}", id);
  if (!section) return words(id);
  return model ? nameAndId(model, path) : id;
}

/** Reports whether an event is only the server's bookkeeping, which tells a reader nothing. */
export function isBookkeeping({ type, old }: ModelEvent): boolean {
  if (type === "change.explained" || type === "approval.changed") return old == null;
  return type === "thread.detached" || type === "thread.attached" || type === "guest.commented";
}

/** Returns what an event adds to the end of a list, as a machine's post does to a batch, or undefined if it does anything else. */
export function appendedBy({ old, new: now }: ModelEvent): Value[] | undefined {
  if (!Array.isArray(old) || !Array.isArray(now) || now.length <= old.length) return undefined;
  return old.every((item, place) => item === now[place]) ? now.slice(old.length) : undefined;
}

/** Gives each of some changes, newest first, the reason that a later one of them has added to it. */
export function withLaterReasons<C extends Change>(changes: C[]): C[] {
  const later = new Map<number, Pick<Change, "reason" | "explained">>();
  for (const { events, author, time } of changes.toReversed()) {
    for (const event of events.filter(({ type }) => type === "change.explained")) {
      const { revision, text } = event.new as { revision: number; text: string };
      later.set(revision, { reason: text, explained: { author, time } });
    }
  }
  return changes.map((change) => {
    const added = later.get(change.revision);
    // A page of older changes may hold a reason that has since been replaced, and the server gives the newest.
    return added && !change.explained ? { ...change, ...added } : change;
  });
}

/** Returns the author of the proposal that a change merged, or undefined if it is no merge. */
export function proposerOf({ events }: Pick<Change, "events">): string | undefined {
  const merged = events.find(({ type }) => type === "proposal.merged");
  return (merged?.new as { author?: string } | undefined)?.author;
}

/** Reports whether a change of the main line is a user's own edit, to which they may add a reason. */
export function mayExplain(change: Pick<Change, "events" | "author" | "revision">, user: string): boolean {
  return change.author === user && change.revision > 1 && change.events.some(({ area }) => area !== "team") && !proposerOf(change);
}

/** Returns who made the edits of a change. Those of a merge are not by whoever merged it. */
export function editorsOf(change: Pick<Change, "events" | "author">): string[] {
  const otherwise = proposerOf(change) ?? change.author;
  const edits = change.events.filter(({ area }) => area !== "team");
  const names = edits.flatMap(({ author, field_authors }) => [author ?? otherwise, ...Object.values(field_authors ?? {})]);
  return names.length > 0 ? [...new Set(names)] : [otherwise];
}

/** Says who made an edit in a proposal, and who then changed the fields of an entry that it added. */
export function creditOf({ author, field_authors }: ModelEvent, otherwise = ""): string {
  const later = Object.entries(field_authors ?? {}).map(([field, name]) => `${words(field)}: ${name}`);
  return [author ?? otherwise, ...later].filter(Boolean).join("; ");
}
