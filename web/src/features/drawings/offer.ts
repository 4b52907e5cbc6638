import { signal } from "@preact/signals";
import type { Project } from "../../state/project";
import { go, segments } from "../../state/router";

/** Holds a file that the user has chosen, dropped or pasted, until they have said which drawing it is. */
export interface Offer {
  project: Project;
  file: File;
  /** It is a new revision of the drawing with this id. */
  replaces?: string;
  /** The path of the requirement that was on the screen. */
  owner?: string;
}

export const offer = signal<Offer | undefined>(undefined);

/** Reports whether a file is meant as a drawing. Whether it can be one is for its bytes to say. */
export function isDrawingFile({ name, type }: File): boolean {
  return type.startsWith("image/") || type === "application/pdf" || /\.(pdf|png|jpe?g|svg)$/i.test(name);
}

/** Takes a file to the Drawings screen, from whichever screen is open. */
export function offerDrawing(project: Project, file: File): void {
  if (project.readOnly) return;
  const [route, id] = segments().slice(project.place ? 4 : 2);
  const owner = route === "requirements" && id ? `requirements/${id}` : undefined;
  offer.value = { project, file, owner };
  if (route !== "drawings") go(project.url("drawings"));
}
