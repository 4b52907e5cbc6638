import type { Project } from "../../state/project";

/**
 * Holds the routes of the screens that work for a guest. Any other is closed to them, as the server's routes are. Each has the
 * sections of which the baseline needs one for the screen to be listed, or none if it always is.
 */
const screens = new Map<string, string[]>([
  ["", []],
  ["requirements", ["requirements"]],
  ["dimensions", ["dimensions"]],
  ["assembly", ["parts", "joints"]],
  ["drawings", ["drawings"]],
  ["features", ["features"]],
  ["frames", ["frames"]],
  ["conditions", ["conditions", "parameters", "materials"]],
  ["process", ["processes"]],
  ["scheme", ["joints", "mates", "subassemblies"]],
  ["measurements", ["measurements"]],
  ["service", ["service/links"]],
  ["comments", []],
  ["export", []],
]);

export function isOpenToGuests(route: string): boolean {
  return screens.has(route);
}

/** Reports whether a screen would only tell a guest how to add what their baseline lacks. */
export function isEmptyForGuest({ route }: { route: string }, { isShared, model }: Project): boolean {
  const sections = isShared ? (screens.get(route) ?? []) : [];
  const paths = sections.flatMap((name) => (name === "features" ? model.ids("parts").map((id) => `parts/${id}/features`) : name));
  return sections.length > 0 && paths.every((path) => model.ids(path).length === 0);
}
