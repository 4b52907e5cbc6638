// These functions name the items of the library, and give their addresses.

import type { LibraryKind, LibraryRevision, Role } from "../../api/types";
import { t } from "../../language/language";
import { owns } from "../../state/team";

/** An item is known by the project that publishes it, and by its number there. */
export interface ItemKey {
  project: string;
  item: number;
}

export const kindTitles: Record<LibraryKind, string> = { part: t("Part"), method: t("Method|shop"), material: t("Material") };

/** Returns the address of an item's page, which is also its path in the API. */
export function itemPath({ project, item }: ItemKey, label = ""): string {
  return `library/${encodeURIComponent(project)}/${item}${label && `?label=${encodeURIComponent(label)}`}`;
}

/** Returns the name of an item, with its part number unless the name holds that. */
export function titleOf({ name, number }: Pick<LibraryRevision, "name" | "number">): string {
  return number && !name.includes(number) ? `${name} ${number}` : name;
}

/** Reports whether a role publishes a kind of item, and decides whether a project uses it. */
export function decidesOn(role: Role, kind: LibraryKind): boolean {
  return owns(role, kind === "method" ? "process" : "design");
}

/** Returns the name of a project that uses an item, with its id if another has the same name, as a copy does at first. */
export function userTitle({ project, project_name }: ItemUser, all: ItemUser[]): string {
  if (!project_name) return project;
  return all.some((other) => other.project_name === project_name && other.project !== project)
    ? `${project_name} (${project})`
    : project_name;
}

interface ItemUser {
  project: string;
  project_name: string;
}
