import { signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { call, problemOf } from "./api";
import { Editor } from "./editor";
import { Feed } from "./feed";
import { Model, split } from "./model";
import { type Listener, Socket } from "./socket";
import type { Change, Frame, Measured, Message, Person, Plan, Result, Results, Size, Sizes, Standing } from "./types";

/** One open project. Its state changes in place, and `tick` tells the views. */
export class Project implements Listener {
  readonly tick = signal(0);
  readonly feed = new Feed();
  readonly editor: Editor;
  readonly results = new Map<string, Result>();
  readonly frames = new Map<string, Frame>();
  readonly plans = new Map<string, Plan>();
  readonly measured = new Map<string, Measured>();
  readonly sizes = new Map<string, Size>();
  readonly people = new Map<string, Person>();
  model = new Model();
  revision = 0;
  standing?: Standing;
  live = false;
  /** Why the project cannot be opened, or cannot be written to. */
  fault = "";
  private readonly socket: Socket;
  private self = "";
  private at = "";

  constructor(
    readonly id: string,
    author: string,
  ) {
    this.editor = new Editor(this, author);
    this.socket = new Socket(id, this);
  }

  close(): void {
    this.socket.close();
    this.editor.outbox.close();
  }

  changed(): void {
    this.editor.outbox.seen(this.revision);
    this.tick.value = this.tick.peek() + 1;
  }

  get name(): string {
    return String(this.model.get("project")?.name ?? this.id);
  }

  get units(): string {
    return String(this.model.get("project")?.units ?? "mm");
  }

  /** Whether the figures may not be those of the newest model. */
  get stale(): boolean {
    return !this.live || this.standing?.revision !== this.revision || this.editor.outbox.waiting().length > 0;
  }

  url(...segments: string[]): string {
    return ["/projects", this.id, ...segments.map(encodeURIComponent)].join("/");
  }

  viewUrl(requirement: string, view: string): string {
    return this.url("requirements", requirement) + (view && `?view=${view}`);
  }

  others(): Person[] {
    return [...this.people.values()].filter((person) => person.id !== this.self);
  }

  /** Tells the others which cell or view this user is in. */
  visit(at: string): void {
    if (at !== this.at) this.socket.send({ type: "presence", at });
    this.at = at;
  }

  receive(message: Message): void {
    switch (message.type) {
      case "snapshot":
        this.model = new Model(message.model);
        this.revision = message.revision;
        this.forgetResults();
        this.sizes.clear();
        this.standing = undefined;
        this.resize(message.sizes);
        if (message.results) this.settle(message.results);
        void this.loadHistory();
        break;
      case "change":
        for (const event of message.events) this.model.apply(event);
        this.revision = message.revision;
        this.resize(message.sizes);
        this.feed.add([message]);
        break;
      case "results":
        this.settle(message);
        break;
      case "presence":
        if (message.gone) this.people.delete(message.id);
        else this.people.set(message.id, message);
        break;
      case "ready":
        this.live = true;
        this.self = message.you;
        this.fault = message.damage;
        for (const person of message.people) this.people.set(person.id, person);
        this.socket.send({ type: "presence", at: this.at });
        break;
      default:
        return;
    }
    this.changed();
  }

  lost(): void {
    this.live = false;
    this.people.clear();
    this.changed();
    void this.loadHistory(); // a socket does not say why it was refused, and a request does
  }

  private async loadHistory(): Promise<void> {
    try {
      this.feed.add((await call<{ changes: Change[] }>("GET", `projects/${this.id}/history?limit=50&events=50`)).changes);
    } catch (error) {
      const { status, detail } = problemOf(error);
      if (status === 400 || status === 404) this.fault = detail;
    }
    this.changed();
  }

  private resize(sizes: Sizes): void {
    for (const [path, size] of Object.entries(sizes)) {
      if (size) this.sizes.set(path, size);
      else this.sizes.delete(path);
    }
  }

  private forgetResults(): void {
    for (const held of [this.results, this.frames, this.plans, this.measured]) held.clear();
  }

  private settle(results: Results): void {
    if (results.error) this.forgetResults();
    const update = <T>(held: Map<string, T>, section: string, entries: Record<string, T> = {}): void => {
      for (const [name, id] of (results.removed ?? []).map(split)) if (name === section) held.delete(id);
      for (const [id, entry] of Object.entries(entries)) held.set(id, entry);
    };
    update(this.results, "requirements", results.requirements);
    update(this.frames, "frames", results.frames);
    update(this.plans, "processes", results.processes);
    update(this.measured, "measurements", results.measurements);
    this.standing = {
      revision: results.revision,
      verdict: results.verdict,
      yield: results.yield,
      refining: results.refining,
      error: results.error,
    };
    this.feed.solved(results);
  }
}

export const ProjectContext = createContext<Project | null>(null);

/** Returns the open project, and draws the component again whenever that changes. */
export function useProject(): Project {
  const project = useContext(ProjectContext);
  if (!project) throw new Error("no project is open");
  void project.tick.value;
  return project;
}
