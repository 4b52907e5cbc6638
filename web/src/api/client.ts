import { effect, signal } from "@preact/signals";
import { t } from "../language/language";
import { messageOf, translateServerMessage } from "../language/server";
import type { Problem, User } from "./types";

/** Holds who is signed in: null for no one, and undefined until the server has said. */
export const user = signal<User | null | undefined>(undefined);

/** The page belongs to the first user that it shows. What it holds, such as unsent edits, must never go out under another name. */
let pageOwner: string | undefined;
effect(() => {
  const name = user.value?.name;
  pageOwner ??= name;
});

/** Reports whether someone else has signed in since the page was loaded, in this tab or in another. */
export function isSessionReplaced(): boolean {
  const name = user.value?.name;
  return name !== undefined && pageOwner !== undefined && name !== pageOwner;
}

/** Reports a request that was refused. Status 0 means that no answer came. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export function problemOf(error: unknown): Problem {
  return error instanceof Refusal ? error.problem : { status: 0, detail: t("The server cannot be reached.") };
}

/** Tabs share one cookie, so each request says whom its page shows. The server refuses it if the session is someone else's. */
const userHeader = "Tolchain-User";

/** Sends a request. If it is no longer wanted it is broken off, which also ends the server's work on it. */
export async function request(
  method: string,
  path: string,
  body?: BodyInit,
  headers?: Record<string, string>,
  wanted?: AbortSignal,
): Promise<Response> {
  const sent = new Headers(headers);
  if (body !== undefined && !sent.has("Content-Type")) sent.set("Content-Type", "application/json");
  const asksWho = method === "GET" && path === "session";
  if (pageOwner !== undefined && !asksWho) sent.set(userHeader, encodeURIComponent(pageOwner));
  const timeout = AbortSignal.timeout(70_000 + (body instanceof Blob ? Math.round(body.size / 100) : 0)); // A large file may go up at 100 kB a second.
  const response = await fetch(path.startsWith("/") ? path : `/api/v1/${path}`, {
    method,
    body,
    headers: sent,
    signal: wanted ? AbortSignal.any([timeout, wanted]) : timeout,
  });
  if (response.ok) return response;
  const problem: Problem = await response.json().catch(() => ({ status: response.status, detail: response.statusText }));
  if (response.status === 401) user.value = problem.field === userHeader ? await call<User>("GET", "session") : null;
  const errors = problem.errors?.map((error) => ({ ...error, message: messageOf(error) }));
  throw new Refusal({ ...problem, detail: translateServerMessage(problem.detail, problem.detail_coded), errors });
}

export async function call<T>(method: string, path: string, body?: unknown, headers?: Record<string, string>): Promise<T> {
  const response = await request(method, path, body === undefined ? undefined : JSON.stringify(body), headers);
  return response.status === 204 ? (undefined as T) : response.json();
}

export interface Loaded<T> {
  data?: T;
  error?: string;
  busy: boolean;
}

/** Returns a random Idempotency-Key. */
export function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
