import type { VNode } from "preact";
import type { Project } from "../state/project";
import type { Section } from "../state/sections";
import { isOpenToGuests } from "./guest/screens";

/** Describes one screen of a project. The navigation, the routes and the links to entries all follow from these. */
export interface Feature {
  /** The route is the first segment of its address, after the project's. */
  route: string;
  title: string;
  /** Names the page of the manual that explains it, as "teamwork" or "teamwork#history". A Go test checks that it is there. */
  manual: string;
  /** Declares the sections of the model that it edits. */
  sections?: Section[];
  /** Reports whether it is offered for what is open. Without this, it always is. */
  offered?: (project: Project) => boolean;
  /** Returns the number to show beside its title. */
  count?: (project: Project) => number;
  /** Draws it, for the segments that follow its route. */
  draw: (segments: string[]) => VNode;
  /** Fetches a screen that is loaded on demand ahead of its use, so that it can still be opened while the server is away. */
  preload?: () => void;
}

export function isOffered(feature: Feature, project: Project): boolean {
  if (project.isShared) return isOpenToGuests(feature.route);
  return feature.offered?.(project) ?? true;
}

export function urlOf({ route }: Feature, project: Project): string {
  return route ? project.url(route) : project.url();
}
