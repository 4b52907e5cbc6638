import { batch, signal } from "@preact/signals";
import { call, problemOf } from "../api/client";
import { isTransient } from "../api/retry";
import type { GatewayWritten, Problem } from "../api/types";
import { readStored, store } from "./storage";
import { folded, rebased, requestOf, stateOf, type Write } from "./write";

/** This is the pause before a write is sent again, in milliseconds. */
const retryPause = 700;
const landedKept = 20;
const storagePrefix = "tolchain.outbox.";

/** Is told what becomes of each write. */
export interface OutboxListener {
  stored(write: Write, answer: GatewayWritten): void;
  /** The write will never be stored as it is. */
  dropped(write: Write): void;
}

/** Returns the route of each line for which the storage holds a write of an author's. */
export function routesWithWrites(author: string): string[] {
  const owners = Object.keys(localStorage)
    .filter((key) => key.startsWith(storagePrefix))
    .map((key): string[] => JSON.parse(key.slice(storagePrefix.length, key.lastIndexOf("."))));
  return [...new Set(owners.flatMap(([route, name]) => (route && name === author ? [route] : [])))];
}

/**
 * Holds each write to one line until the model shows it, also across a reload. Writes go one at a time and in order, each with
 * a key that makes it safe to send again. A write has these states:
 *
 *     queued ──▶ sent ──▶ stored ──▶ (shown by the model, and forgotten)
 *       │        │  ↺ no answer
 *       │        └──────▶ refused
 *       └──▶ (discarded) ◀──┘
 *
 * Only a queued write may change. Only a queued or a refused one may be discarded.
 */
export class Outbox {
  private readonly held = signal<Write[]>([]);
  private shownRevision = 0;
  /** These are the last writes that the model shows. One of them may have landed while the next was being typed. */
  private landed: Write[] = [];
  /** These keys were read from the storage, so another tab may hold their writes too. */
  private readonly adopted: Set<string>;
  private readonly prefix: string;
  private sending = false;
  private closed = false;
  private endPause?: () => void;

  constructor(
    private readonly route: string,
    author: string,
    private readonly listener?: OutboxListener,
  ) {
    this.prefix = `${storagePrefix}${JSON.stringify([route, author])}.`;
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
    const writes = keys.flatMap((key) => readStored<Write>(localStorage, key) ?? []).sort((a, b) => a.made - b.made);
    // The first release did not record whether a write had been sent.
    this.held.value = writes.map((write) => ({ sent: true, ...write }));
    this.adopted = new Set(writes.map(({ key }) => key));
    void this.flush();
  }

  /** Returns the writes that the model does not show yet, oldest first. */
  get writes(): readonly Write[] {
    return this.held.value;
  }

  /** Returns the writes that a new one may build on, oldest first. */
  get recent(): readonly Write[] {
    return [...this.landed, ...this.writes];
  }

  waiting(): Write[] {
    return this.writes.filter((write) => !write.answer && !write.problem);
  }

  refused(): Write[] {
    return this.writes.filter((write) => write.problem);
  }

  find(key: string): Write | undefined {
    return this.writes.find((write) => write.key === key);
  }

  add(write: Write): void {
    const queued = this.recent.reduce<Write>(rebased, { ...write, sent: false });
    // The request leaves before anything is worked out again for the screen, and that is done once.
    batch(() => {
      this.held.value = [...this.writes, queued];
      this.put(queued);
      void this.flush();
    });
  }

  /** Drops a write that is certainly not stored, and reports whether it was one. */
  discard({ key }: Write): boolean {
    const write = this.find(key);
    if (!write || !(write.problem || this.isUnsent(write))) return false;
    this.drop(write);
    return true;
  }

  /** Forgets the writes that the model now shows. */
  seen(revision: number): void {
    this.shownRevision = revision;
    const shown = ({ answer }: Write): boolean => answer !== undefined && answer.revision <= revision;
    if (!this.writes.some(shown)) return;
    this.landed = [...this.landed, ...this.writes.filter(shown)].slice(-landedKept);
    this.held.value = this.writes.filter((write) => !shown(write));
  }

  /** Sends the next write now, if it is waiting for another try. */
  retry(): void {
    this.endPause?.();
  }

  close(): void {
    this.closed = true;
  }

  /** Reports whether neither this tab nor another has sent a write. */
  private isUnsent(write: Write): boolean {
    return stateOf(write) === "queued" && readStored<Write>(localStorage, this.prefix + write.key)?.sent === false;
  }

  /** Replaces the write that has the same key. If the storage is full it is held in memory alone, and leaving the page asks first. */
  private put(write: Write): void {
    this.held.value = this.writes.map((other) => (other.key === write.key ? write : other));
    store(localStorage, this.prefix + write.key, write.answer ? undefined : write);
  }

  /** Drops a write, and with it any undo of it. */
  private drop(write: Write): void {
    this.held.value = this.writes.filter(({ key }) => key !== write.key);
    store(localStorage, this.prefix + write.key, undefined);
    this.listener?.dropped(write);
    for (const undo of this.undosOf(write)) this.drop(undo);
  }

  private queued(): Write[] {
    return this.writes.filter((write) => stateOf(write) === "queued");
  }

  private undosOf({ key }: Write): Write[] {
    return this.queued().filter(({ undoes }) => undoes === key);
  }

  /** Takes in what other tabs have done with the queued writes. One that is gone from the storage was stored or withdrawn there. */
  private reread(): void {
    this.held.value = this.writes.flatMap((write) => {
      if (stateOf(write) !== "queued") return write;
      const stored = readStored<Write>(localStorage, this.prefix + write.key);
      if (!stored) return this.adopted.has(write.key) ? [] : write;
      return stored.sent ? { ...stored, problem: undefined } : write;
    });
  }

  private nextToSend(): Write | undefined {
    this.reread();
    return this.waiting()[0];
  }

  private async flush(): Promise<void> {
    if (this.sending) return;
    this.sending = true;
    for (let write = this.nextToSend(); write && !this.closed; write = this.nextToSend()) {
      if (await this.send(write)) continue;
      await new Promise<void>((resume) => {
        this.endPause = resume;
        setTimeout(resume, retryPause);
      });
    }
    this.sending = false;
  }

  /** Returns whether the write has its final answer. */
  private async send(next: Write): Promise<boolean> {
    const write = { ...next, sent: true };
    this.put(write);
    const query = new URLSearchParams({ base: String(write.base), reason: write.reason ?? "" });
    if (write.hash) query.set("hash", write.hash);
    const [method, path, body] = requestOf(write);
    try {
      const answer = await call<GatewayWritten>(method, `${this.route}/${path}?${query}`, body, { "Idempotency-Key": write.key });
      batch(() => this.onStored(write, answer));
    } catch (error) {
      const problem = problemOf(error);
      if (problem.status === 401 || isTransient(problem)) return false;
      batch(() => this.onRefused(write, problem));
    }
    return true;
  }

  private onStored(write: Write, answer: GatewayWritten): void {
    const stored = { ...write, answer };
    this.reread();
    this.put(stored);
    this.listener?.stored(stored, answer);
    if (answer.unchanged) {
      for (const undo of this.undosOf(write)) this.drop(undo); // The revision is someone else's.
    }
    for (const later of this.queued()) this.put(rebased(later, stored));
    this.seen(this.shownRevision); // Its change may have come over the socket before its answer.
  }

  private onRefused(write: Write, problem: Problem): void {
    this.reread();
    if (this.undosOf(write).length > 0) {
      this.drop(write);
      return;
    }
    for (const later of this.queued()) {
      const both = folded(later, write);
      if (!both) continue;
      if (both.edits.length > 0) this.put(both);
      else this.drop(both);
      this.drop(write);
      return;
    }
    this.put({ ...write, problem });
  }
}
