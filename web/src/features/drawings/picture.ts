import { useEffect } from "preact/hooks";
import { call, problemOf, Refusal, request } from "../../api/client";
import { useLoaded } from "../../api/load";
import { isTransient } from "../../api/retry";
import type { Fields } from "../../api/types";
import { grouped, text } from "../../figures/format";
import { t } from "../../language/language";
import { type Project, useProject } from "../../state/project";
import { patchOf } from "../../state/write";
import { pageKey, pageOf, titleOf } from "./drawing";
import { type Bytes, headerOf, stillPng } from "./header";

/** The server has the same limits, in the package raster. */
const mostMegapixels = 25;
const mostMegabytes = 64;

const mostSeconds = 60;
const mostKept = 24;

/** Holds a page that is ready to be shown. */
export interface Picture {
  url: string;
  width: number;
  height: number;
  /** It has just been rendered from a PDF, which has this many pages. */
  rendered?: { png: Blob; pages: number };
}

function refusal(detail: string): Refusal {
  return new Refusal({ status: 400, detail });
}

function checkSize(bytes: number): void {
  if (bytes > mostMegabytes * 2 ** 20) throw refusal(t("The file is past the limit of {0} MiB for a drawing.", mostMegabytes));
}

async function decoded(blob: Blob): Promise<Picture> {
  const image = new Image();
  image.src = URL.createObjectURL(blob);
  try {
    await new Promise((done, fail) => Object.assign(image, { onload: done, onerror: fail }));
  } catch {
    URL.revokeObjectURL(image.src);
    throw refusal(t("The picture is damaged, and cannot be shown."));
  }
  return { url: image.src, width: image.naturalWidth, height: image.naturalHeight }; // These allow for the orientation of a JPEG.
}

async function rendered(bytes: Bytes, page: number): Promise<Picture> {
  const { renderPage } = await import("./pdf");
  const { png, pages } = await renderPage(bytes, page, AbortSignal.timeout(mostSeconds * 1000)).catch(({ name }: Error) => {
    if (name === "PasswordException") throw refusal(t("The PDF needs a password. Attach a copy that has none."));
    if (name === "TimeoutError") throw refusal(t("The page was not drawn within {0} s. Export it as a PNG, and attach that.", mostSeconds));
    throw refusal(t("The PDF is damaged, and cannot be shown."));
  });
  if (!png) throw refusal(t("The PDF has no page {0}; its last is {1}.", page, pages));
  return { ...(await decoded(png)), rendered: { png, pages } };
}

/** Makes the picture of a page. The blob gets its type from its bytes, so nothing that could run as a page is ever given a URL. */
export async function pictureOf(file: Blob, page: number): Promise<Picture> {
  checkSize(file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const header = headerOf(bytes);
  if (!header) throw refusal(t("The file is not a PDF, a PNG or a JPEG. Export the drawing as one of those, or paste a screenshot."));
  if (header.type === "application/pdf") return rendered(bytes, page);
  const { type, width, height } = header;
  if (width * height > mostMegapixels * 1e6) {
    throw refusal(
      t("The picture has {0} × {1} pixels, which is past the limit of {2} million.", grouped(width), grouped(height), mostMegapixels),
    );
  }
  return decoded(new Blob(type === "image/png" ? stillPng(bytes) : [bytes], { type }));
}

/** Returns the path of a project's files, which all its lines share. */
export function filesRoute(project: Project): string {
  return `projects/${project.id}/files`;
}

export async function fetchFile(project: Project, id: string): Promise<Blob> {
  const answer = await request("GET", `${filesRoute(project)}/${id}`).catch((error) => {
    throw problemOf(error).status === 404
      ? refusal(t("This project does not have the drawing's file. Attach it as a new revision."))
      : error;
  });
  try {
    checkSize(Number(answer.headers.get("Content-Length")));
  } catch (error) {
    void answer.body?.cancel();
    throw error;
  }
  return answer.blob();
}

/** Stores a file in a project, and returns its id. */
export async function storeFile(project: Project, name: string, body: Blob): Promise<string> {
  const query = new URLSearchParams({ name: [...name].slice(-200).join("") });
  return (await (await request("POST", `${filesRoute(project)}?${query}`, body, { "Content-Type": "application/octet-stream" })).json()).id;
}

/** Stores the rendering of a drawing's page, and returns the fields that name it. */
export async function storeRendering(project: Project, drawing: Fields, name: string, png: Blob): Promise<Fields> {
  const picture = await storeFile(project, `${name.replace(/\.pdf$/i, "")}-${pageOf(drawing)}.png`, png);
  return { picture, picture_of: pageKey(drawing) };
}

/** A file never changes, so the pictures that were last used are kept by the project, the file and the page. */
const kept = new Map<string, Promise<Picture>>();

function load(project: Project, file: string, page: number): Promise<Picture> {
  const key = `${project.id}/${file}/${page}`;
  const picture = kept.get(key) ?? fetchFile(project, file).then((blob) => pictureOf(blob, page));
  kept.delete(key);
  kept.set(key, picture);
  picture.catch(() => kept.delete(key));
  for (const [old, dropped] of [...kept].slice(0, -mostKept)) {
    kept.delete(old);
    dropped.then(({ url }) => URL.revokeObjectURL(url)).catch(() => undefined);
  }
  return picture;
}

/** Reports whether an edit that the user has not asked for would be taken, and would void no approval. */
function takesRendering(project: Project): boolean {
  if (project.readOnly) return false;
  return project.proposal ? !project.proposal.approvals?.length : !project.main.team?.baselines.some(({ released }) => released);
}

/** Gives a drawing the rendering that documents need. It is no step of the user's, so it goes past the outbox and the undo. */
async function keepRendering(project: Project, path: string, drawing: Fields, png: Blob): Promise<void> {
  const fields = await storeRendering(project, drawing, titleOf(path, drawing), png);
  const edits = Object.entries(fields).map(([field, value]) => ({ path, field, value, existed: true }));
  if (pageKey(project.model.get(path) ?? {}) === pageKey(drawing)) await call("PATCH", `${project.route}/model`, patchOf(edits));
}

/** Loads the picture of a drawing. A PDF that has no rendering in the project is rendered, and gets one if the user may edit. */
export function usePicture(path: string, drawing: Fields): { picture?: Picture; error?: string } {
  const project = useProject();
  const page = pageKey(drawing);
  const { data, error, busy } = useLoaded(`${project.id}/${page}`, async () => {
    const stored = drawing.picture_of === page ? await load(project, text(drawing.picture), 1).catch(unlessTransient) : undefined;
    return { page, picture: stored ?? (await load(project, text(drawing.file), pageOf(drawing))) };
  });
  const picture = data?.page === page ? data.picture : undefined;
  const png = !busy && project.model.get(path) && takesRendering(project) ? picture?.rendered?.png : undefined;
  useEffect(() => {
    if (png) keepRendering(project, path, drawing, png).catch(() => undefined); // The next opening tries again.
  }, [png, path]);
  return { picture, error };
}

function unlessTransient(error: unknown): undefined {
  if (isTransient(problemOf(error))) throw error;
  return undefined;
}
