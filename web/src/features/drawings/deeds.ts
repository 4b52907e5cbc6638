// These functions tell the edits of drawings in words, since their hashes and fractions of a page mean nothing to a reader.

import type { Fields, ModelEvent, Value } from "../../api/types";
import { text } from "../../figures/format";
import { t, words } from "../../language/language";
import { isMap, type Model, split } from "../../state/model";
import { nameOrId } from "../../state/names";
import { placeKeys, shortName, titleOf } from "./drawing";

function entryOf(model: Model, { path, field, old, new: now }: ModelEvent): Fields | undefined {
  const whole = field ? undefined : (now ?? old);
  return isMap(whole) ? whole : model.get(path);
}

function markDeed(model: Model, event: ModelEvent): string | undefined {
  const drawing = split(split(event.path)[0])[0];
  const title = titleOf(drawing, model.get(drawing));
  const mark = entryOf(model, event);
  // The name of a cut is a word such as "turn", which many cuts share.
  const named = (of: Value | undefined): string =>
    text(of).startsWith("processes/") ? shortName(text(of)) : nameOrId(model, text(of), shortName(text(of)));
  const target = named(mark?.of);
  if (event.type === "mark.added") {
    return mark?.at ? t("put a balloon for {0} on {1}", target, title) : t("drew an arrow for {0} on {1}", target, title);
  }
  if (event.type === "mark.removed") return t("removed the mark of {0} from {1}", target, title);
  if (event.field === "of") return t("tied a mark on {0} to {1}, in place of {2}", title, named(event.new), named(event.old));
  if (event.field === "label") return t("numbered a mark on {0}: {1}", title, text(event.new) || t("none"));
  if (event.field === "note") return t("wrote a note for a mark on {0}: {1}", title, text(event.new) || t("none"));
  if (!placeKeys.some((key) => key === event.field)) return undefined;
  return target ? t("moved the mark of {0} on {1}", target, title) : t("moved a mark on {0}", title);
}

/** Says what an event did to a drawing, a mark or the logo, or returns undefined if the usual words will do. */
export function drawingDeed(model: Model, event: ModelEvent): string | undefined {
  if (event.path === "document" && event.field === "logo") return event.new ? t("chose a logo") : t("removed the logo");
  if (event.type.startsWith("mark.")) return markDeed(model, event);
  if (!event.type.startsWith("drawing.")) return undefined;
  const title = titleOf(event.path, entryOf(model, event));
  if (event.type === "drawing.added") return t("attached the drawing {0}", title);
  if (event.type === "drawing.removed") return t("removed the drawing {0}", title);
  if (event.field === "file") return t("replaced the file of {0}", title);
  if (event.field === "picture" || event.field === "picture_of") return t("renewed the picture of {0} for printing", title);
  if (event.field === "placed_on") return t("checked the places of the marks on {0}", title);
  return event.field && `${title}: ${words(event.field)} ${text(event.old) || t("none")} → ${text(event.new) || t("none")}`;
}

/** Leaves out the events of one change that say nothing beyond its others, such as the second end of a moved arrow. */
export function withoutDrawingEchoes(events: ModelEvent[]): ModelEvent[] {
  const changed = new Set(events.filter(({ path }) => path.startsWith("drawings/")).map(({ path, field }) => `${path} ${field ?? ""}`));
  if (changed.size === 0) return events;
  const echoes = new Map([
    ["to", ["from"]],
    ["picture", ["file", "page"]],
    ["picture_of", ["file", "page", "picture"]],
    ["placed_on", ["file", "page"]],
  ]);
  return events.filter(({ path, field }) => !echoes.get(field ?? "")?.some((other) => changed.has(`${path} ${other}`)));
}
