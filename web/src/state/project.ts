import { signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { said } from "../language/said";
import { call, problemOf } from "./api";
import { Editor } from "./editor";
import { Feed } from "./feed";
import { Model, split } from "./model";
import { type Listener, Socket } from "./socket";
import { isOpen, type Proposal, type Role, type Team } from "./team";
import type { Change, Frame, Measured, Message, Person, Plan, Result, Results, Size, Sizes, Standing } from "./types";

/** What is open, if that is not the main line. */
export interface Place {
  kind: "proposals" | "revisions" | "baselines";
  number: number;
}

/** One open line of a project, or one of its past revisions. Its state changes in place, and `tick` tells the views. */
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
  /** Why the server takes no writes just now. */
  trouble = "";
  /** The main line, which holds the team. */
  readonly main: Project;
  /** Under /api/v1. */
  readonly route: string;
  team?: Team;
  /** The entry that the user was last in. */
  selected = "";
  private readonly socket?: Socket;
  private teamAsked = 0;
  private self = "";
  private at = "";

  constructor(
    readonly id: string,
    readonly author: string,
    readonly place?: Place,
    main?: Project,
  ) {
    this.main = main ?? this;
    this.route = `projects/${id}${place?.kind === "proposals" ? `/proposals/${place.number}` : ""}`;
    this.editor = new Editor(this.frozen ? `${this.route}/past` : this.route, this);
    if (this.frozen) void this.loadPast();
    else this.socket = new Socket(this.route, this);
  }

  /** Whether it is a past revision. */
  get frozen(): boolean {
    return this.place !== undefined && this.place.kind !== "proposals";
  }

  get role(): Role {
    return this.main.team?.role ?? "viewer";
  }

  get proposal(): Proposal | undefined {
    return this.place?.kind === "proposals" ? this.main.team?.proposals[this.place.number - 1] : undefined;
  }

  get readOnly(): boolean {
    return this.frozen || this.role === "viewer" || !isOpen(this.proposal);
  }

  /** Whether there is enough to show. */
  get loaded(): boolean {
    return this.revision > 0 && this.main.team !== undefined;
  }

  /** Returns the path of a request about what is open. */
  api(path: string, query: Record<string, string | number> = {}): string {
    const past = this.frozen ? { [this.place?.kind === "baselines" ? "baseline" : "revision"]: this.place?.number } : {};
    return `${this.route}/${path}?${new URLSearchParams(Object.entries({ ...past, ...query }).map(([key, value]) => [key, String(value)]))}`;
  }

  /** Does something of the team's, and waits until the team shows it. */
  async act(method: string, path: string, body?: unknown): Promise<{ revision: number; number: number }> {
    const answer = await call<{ revision: number; number: number }>(method, `projects/${this.id}/${path}`, body);
    await this.main.loadTeam();
    return answer;
  }

  async loadTeam(): Promise<void> {
    const asked = ++this.teamAsked;
    const team = await call<Team>("GET", this.api("team")).catch(() => undefined); // the socket's next start asks again
    if (team && (asked === this.teamAsked || team.revision > (this.team?.revision ?? 0))) this.team = team;
    this.changed();
  }

  private async loadPast(): Promise<void> {
    try {
      const snapshot = await call<Message>("GET", this.api("snapshot"));
      this.live = true;
      this.receive(snapshot);
    } catch (error) {
      this.fault = problemOf(error).detail;
      this.changed();
    }
  }

  close(): void {
    this.socket?.close();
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
    return !this.live || Boolean(this.trouble) || this.standing?.revision !== this.revision || this.editor.outbox.waiting().length > 0;
  }

  url(...segments: string[]): string {
    return ["/projects", this.id, ...(this.place ? [this.place.kind, this.place.number] : []), ...segments.map(encodeURIComponent)].join(
      "/",
    );
  }

  /** Returns the address of the history and the comments of an entry. */
  storyUrl(path: string): string {
    return `${this.url("history")}?entry=${encodeURIComponent(path)}`;
  }

  select(path: string): void {
    if (path === this.selected) return;
    this.selected = path;
    this.changed();
  }

  viewUrl(requirement: string, view: string): string {
    return this.url("requirements", requirement) + (view && `?view=${view}`);
  }

  others(): Person[] {
    return [...this.people.values()].filter((person) => person.id !== this.self);
  }

  /** Tells the others which cell or view this user is in. */
  visit(at: string): void {
    if (at !== this.at) this.socket?.send({ type: "presence", at });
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
        if (!this.place && this.live && message.events.some(({ area, type }) => area === "team" || type.endsWith(".renamed")))
          void this.loadTeam();
        break;
      case "results":
        this.settle(message);
        break;
      case "presence":
        if (message.gone) this.people.delete(message.id);
        else this.people.set(message.id, message);
        break;
      case "status":
        this.trouble = message.trouble;
        break;
      case "ready":
        this.trouble = message.trouble;
        this.live = true;
        this.self = message.you;
        this.fault = said(message.damage);
        for (const person of message.people) this.people.set(person.id, person);
        this.socket?.send({ type: "presence", at: this.at });
        if (!this.place) void this.loadTeam();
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
      this.feed.add((await call<{ changes: Change[] }>("GET", this.api("history", { limit: 50, events: 50 }))).changes);
    } catch (error) {
      const { status, detail } = problemOf(error);
      if (status === 400 || status === 404) [this.fault, this.team] = [detail, undefined];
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
  void project.main.tick.value;
  return project;
}
