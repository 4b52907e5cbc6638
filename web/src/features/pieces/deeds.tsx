// These functions tell builds and concessions in words.

import type { ComponentChildren } from "preact";
import type { ModelEvent, Value } from "../../api/types";
import { text } from "../../figures/format";
import { rich, t } from "../../language/language";
import { isMap, split } from "../../state/model";
import type { Project } from "../../state/project";

const mostNamed = 6;

function named(serials: string[]): string {
  const first = serials.slice(0, mostNamed).join(", ");
  return serials.length > mostNamed ? `${first} ${t("and {0} more", serials.length - mostNamed)}` : first;
}

export function decisionText(decision: string, partners: string[] = []): string {
  if (decision === "use_with") return partners.length > 0 ? t("use only with {0}", named(partners)) : t("use only with named pieces");
  return { use: t("use as it is"), rework: t("rework|decision"), scrap: t("scrap|decision") }[decision] ?? decision;
}

function textsOf(value: Value | undefined): string[] {
  return Array.isArray(value) ? value.map((each) => text(each)) : [];
}

/** Reports whether two lists differ only in the parts before their serials, as they do after a part is renamed. */
function onlyRequalifies(old: string[], now: string[]): boolean {
  const bare = (serials: string[]): string => JSON.stringify(serials.map((serial) => serial.slice(serial.indexOf(".") + 1)));
  return bare(old) === bare(now);
}

function buildDeed({ main }: Project, { type, path, field = "", old, new: now }: ModelEvent): ComponentChildren {
  const id = split(path)[1];
  const fields = isMap(now) ? now : {};
  const link = <a href={main.url("builds", id)}>{(!field && text(fields.name)) || id}</a>;
  if (type === "build.added") return rich("built the unit {0} from {1}", link, named(textsOf(fields.serials)));
  if (type === "build.removed") return t("removed the record of the unit {0}, which frees its pieces", id);
  if (field === "serials" && !onlyRequalifies(textsOf(old), textsOf(now))) {
    const only = (these: string[], those: string[]): string => named(these.filter((serial) => !those.includes(serial))) || t("none");
    return rich(
      "changed the pieces of the unit {0}: out {1}; in {2}",
      link,
      only(textsOf(old), textsOf(now)),
      only(textsOf(now), textsOf(old)),
    );
  }
  const [group, member] = field.split(".");
  if (now == null || (!member && old != null) || (group !== "measured" && group !== "closed")) return undefined;
  const values = member ? `${member} ${text(now)}` : named(Object.entries(fields).map(([of, value]) => `${of} ${text(value)}`));
  const said = member && old != null ? t("{0}, in place of {1}|value", values, text(old)) : values;
  return group === "measured" ? rich("measured the unit {0}: {1}", link, said) : rich("closed the unit {0} with {1}", link, said);
}

function concessionDeed({ main }: Project, { type, path, field, old, new: now }: ModelEvent): ComponentChildren {
  const id = split(path)[1];
  if (field === "decision")
    return t("changed the concession {0} from “{1}” to “{2}”", id, decisionText(text(old)), decisionText(text(now)));
  const fields = now ?? old;
  if (field || !isMap(fields)) return undefined;
  const piece = <a href={main.url("pieces", text(fields.serial))}>{text(fields.serial)}</a>;
  if (type === "concession.removed") return rich("took back the concession {0} for {1}", id, piece);
  return rich("concession {0} for {1}: {2}", id, piece, decisionText(text(fields.decision), textsOf(fields.with)));
}

/** Says what an event did to a build or a concession, or returns undefined if the usual words will do. */
export function unitDeed(project: Project, event: ModelEvent): ComponentChildren {
  if (event.type.startsWith("build.")) return buildDeed(project, event);
  return event.type.startsWith("concession.") ? concessionDeed(project, event) : undefined;
}
