import { signal } from "@preact/signals";
import { useContext, useEffect, useState } from "preact/hooks";
import { type Loaded, problemOf, request } from "../../api/client";
import { ProjectContext } from "../../state/project";
import { isDrawingFile, offerDrawing } from "../drawings/offer";

/** Holds a file, or pasted cells. */
export interface Upload {
  name: string;
  body: Blob;
  /** Holds the address of a project that was made for this file. The file then stays chosen as that project opens. */
  address?: string;
}

/** Holds what was last dropped or pasted, until a view has taken it in. */
export const upload = signal<Upload | undefined>(undefined);

export function isModelFile(name: string): boolean {
  return /\.(ya?ml|json)$/i.test(name);
}

export function isStepFile(name: string): boolean {
  return /\.(step|stp|p21)$/i.test(name);
}

/** Reports whether a file is one that only a measuring machine or its software writes. */
export function isInspectionFile(name: string): boolean {
  return /\.(qif|dfq|xml)$/i.test(name);
}

/** Stores a STEP file in a project, and returns its id. */
export async function storeStepFile(route: string, { name, body }: Upload): Promise<string> {
  const query = new URLSearchParams({ name: isStepFile(name) ? name : `${name}.step` });
  const answer = await request("POST", `${route}/files?${query}`, body, { "Content-Type": "application/octet-stream" });
  return (await answer.json()).id;
}

/** Returns the tab for a file that was dropped on a view. */
export function importTab({ name }: Upload, view: string[]): string {
  if (isModelFile(name)) return "model";
  return isInspectionFile(name) || view.includes("measurements") ? "measurements" : "stackup";
}

/** Has the server read an upload, again whenever the path changes. It stores nothing. */
export function useReading<T>(path: string, given: Upload | undefined, type = "application/octet-stream"): Loaded<T> {
  const [state, setState] = useState<{ path?: string; given?: Upload; data?: T; error?: string }>({});
  useEffect(() => {
    if (!given) return;
    let wanted = true;
    request("POST", path, given.body, { "Content-Type": type })
      .then((response) => response.json())
      .then(
        (data) => wanted && setState({ path, given, data }),
        (error) => wanted && setState({ path, given, error: problemOf(error).detail }),
      );
    return () => {
      wanted = false;
    };
  }, [path, given]);
  return state.given === given ? { ...state, busy: Boolean(given) && state.path !== path } : { busy: Boolean(given) };
}

/**
 * Takes a file that is dropped anywhere on the page, or cells that are pasted outside a table or a field. Within a project, a
 * PDF or a picture goes to the drawings instead, and so does a pasted screenshot.
 */
export function useDrop(taken: (given: Upload) => void): void {
  const project = useContext(ProjectContext);
  useEffect(() => {
    const listening = new AbortController();
    const take = (event: Event, given: Upload): void => {
      event.preventDefault();
      upload.value = given;
      taken(given);
    };
    const takeDrawing = (event: Event, file: File | undefined): boolean => {
      if (!project || !file || !isDrawingFile(file)) return false;
      event.preventDefault();
      event.stopPropagation();
      offerDrawing(project, file);
      return true;
    };
    const onDrop = (event: DragEvent): void => {
      const file = event.dataTransfer?.files[0];
      if (file && !takeDrawing(event, file)) take(event, { name: file.name, body: file });
    };
    const onPastedFile = (event: ClipboardEvent): void => {
      // A spreadsheet copies its cells both as text and as a picture, and it is the text that is meant.
      if (!event.clipboardData?.getData("text/plain").trim()) takeDrawing(event, event.clipboardData?.files[0]);
    };
    const onPaste = (event: ClipboardEvent): void => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      // A grid that has taken the paste may have replaced the target, which then no longer lies in it.
      const free = !event.defaultPrevented && event.target instanceof Element && !event.target.closest("input, textarea, .grid");
      if (free && text.trim().includes("\n")) take(event, { name: "", body: new Blob([text]) });
    };
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(), listening);
    addEventListener("drop", onDrop, listening);
    addEventListener("paste", onPaste, listening);
    addEventListener("paste", onPastedFile, { signal: listening.signal, capture: true });
    return () => listening.abort();
  }, [taken, project]);
}
