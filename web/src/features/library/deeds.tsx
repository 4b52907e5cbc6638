// These functions tell pins and publications in words.

import type { ComponentChildren } from "preact";
import type { LibraryRevision, ModelEvent } from "../../api/types";
import { text } from "../../figures/format";
import { rich } from "../../language/language";
import { isMap, split } from "../../state/model";
import { pinTitle } from "../../state/pins";
import type { Project } from "../../state/project";
import { itemPath, titleOf } from "./items";

/** These fields of a pin follow from its revision and its entries, and tell a reader nothing. */
const bookkeeping = ["digest", "entries", "borrowed", "release"];

function isOfPin({ type }: ModelEvent): boolean {
  return type.startsWith("pin.");
}

/** Puts what happens to a pin before the edits that it brings, and leaves out its bookkeeping unless there is nothing else. */
export function withPinsFirst(events: ModelEvent[]): ModelEvent[] {
  const pins = events.filter(isOfPin);
  const told = pins.filter(({ field = "" }) => !bookkeeping.includes(field));
  const others = events.filter((event) => !isOfPin(event));
  return told.length + others.length === 0 ? events : [...told, ...others];
}

/** Says what an event did to a pin, or returns undefined if the usual words will do. */
export function pinDeed(project: Project, event: ModelEvent): ComponentChildren {
  if (!isOfPin(event)) return undefined;
  const { type, path, field, old, new: now } = event;
  const whole = now ?? old;
  const fields = !field && isMap(whole) ? whole : project.model.get(path);
  const link = <a href={project.url("shared")}>{pinTitle(split(path)[1], fields)}</a>;
  if (type === "pin.added") return rich("took {0} from the library, at revision {1}", link, text(fields?.revision));
  if (type === "pin.renamed") return rich("renamed the shared item {0} to {1}", link, text(now));
  if (type === "pin.removed") return rich("detached {0} from the library", link);
  return field === "revision" ? rich("updated {0} from revision {1} to {2}", link, text(old), text(now)) : undefined;
}

/** Says what an event did to an item that the project publishes. */
export function publicationDeed(project: Project, { type, path, new: now }: ModelEvent): ComponentChildren {
  const facts = now as unknown as LibraryRevision;
  const link = <a href={`/${itemPath({ project: project.id, item: Number(split(path)[1]) }, facts.label)}`}>{titleOf(facts)}</a>;
  if (type === "publication.withdrawn") return rich("withdrew {0} from the library", link);
  if (type === "publication.restored") return rich("brought {0} back into the library", link);
  return (
    <>
      {rich("published {0} as revision {1}", link, facts.label)}
      {facts.note && <q class="clamped">{facts.note}</q>}
    </>
  );
}
