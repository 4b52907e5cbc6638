import { batch, computed, signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { call, problemOf } from "../api/client";
import type {
  GatewayHistoryPage,
  GatewayWritten,
  GuestInvitation,
  Message,
  Proposal,
  Results,
  Role,
  Size,
  Sizes,
  Standing,
  Team,
} from "../api/types";
import { translateServerMessage } from "../language/server";
import { Editor } from "./editor";
import { EntriesBySection } from "./entries";
import { Feed } from "./feed";
import { teamOfGuest } from "./guest";
import { historyOf } from "./lines";
import { BatchLists } from "./lists";
import { Model, split } from "./model";
import { Presence } from "./presence";
import { ResultStore } from "./results";
import type { Sections } from "./sections";
import { type Listener, Socket } from "./socket";
import { isOpen, isRecord, ownsAny } from "./team";
import { Trail } from "./trail";

/** Names what is open, if that is not the main line. A guest has a baseline that is shared with them, and no main line. */
export interface Place {
  kind: "proposals" | "revisions" | "baselines" | "shared";
  number: number;
}

/**
 * Holds one open line of a project, or one of its past revisions. All that changes in it is a signal, so a component is
 * drawn again when something that it has read changes, and at no other time.
 */
export class Project implements Listener {
  readonly model: Model;
  readonly results = new ResultStore();
  readonly feed = new Feed();
  readonly trail = new Trail();
  readonly lists: BatchLists = new BatchLists(this);
  readonly presence = new Presence((at) => this.socket?.send({ type: "presence", at }));
  readonly editor: Editor;
  /** The main line holds the team. */
  readonly main: Project;
  /** The route is relative to /api/v1. */
  readonly route: string;
  private readonly sizes = new EntriesBySection<Size>();
  private readonly socket?: Socket;
  private readonly state = {
    revision: signal(0),
    live: signal(false),
    gone: signal(false),
    fault: signal(""),
    trouble: signal(""),
    team: signal<Team | undefined>(undefined),
    invitation: signal<GuestInvitation | undefined>(undefined),
    selected: signal({ path: "", revision: 0 }),
  };
  private readonly hasLoaded = computed((): boolean => this.revision > 0 && this.main.team !== undefined);
  private teamRequests = 0;

  constructor(
    readonly id: string,
    readonly author: string,
    sections: Sections,
    readonly place?: Place,
    main?: Project,
  ) {
    this.main = main ?? this;
    this.model = new Model(sections);
    this.route = `projects/${id}${place?.kind === "proposals" ? `/proposals/${place.number}` : ""}`;
    this.editor = new Editor(historyOf(this.frozen ? `${this.route}/past` : this.route, author), this);
    if (this.frozen) void this.loadPast();
    else this.socket = new Socket(this.route, this);
  }

  get revision(): number {
    return this.state.revision.value;
  }

  get live(): boolean {
    return this.state.live.value;
  }

  /** Reports whether the user cannot see the project, so that the page has stopped asking for it. */
  get gone(): boolean {
    return this.state.gone.value;
  }

  get hash(): string | undefined {
    return this.trail.hashOf(this.revision);
  }

  /** Says why the project cannot be opened, or cannot be written to. */
  get fault(): string {
    return this.state.fault.value;
  }

  /** Says why the server takes no writes just now. */
  get trouble(): string {
    return this.state.trouble.value;
  }

  get team(): Team | undefined {
    return this.state.team.value;
  }

  /** Returns the present path of the entry that the user was last in. */
  get selected(): string {
    const { path, revision } = this.state.selected.value;
    return this.trail.follow(path, revision);
  }

  get standing(): Standing | undefined {
    return this.results.standing;
  }

  /** Reports whether it is a past revision. */
  get frozen(): boolean {
    return this.place !== undefined && this.place.kind !== "proposals";
  }

  /** Reports whether the user is a guest, who has this baseline and nothing else of the project. */
  get isShared(): boolean {
    return this.place?.kind === "shared";
  }

  /** Returns what a guest has been given. Its baseline may have become another than the one that is open. */
  get invitation(): GuestInvitation | undefined {
    return this.state.invitation.value;
  }

  /** Reports whether comments are taken. */
  get takesComments(): boolean {
    return !this.main.team?.archived && !this.invitation?.closed;
  }

  get role(): Role {
    return this.main.team?.role ?? "viewer";
  }

  get proposal(): Proposal | undefined {
    return this.place?.kind === "proposals" ? this.main.team?.proposals[this.place.number - 1] : undefined;
  }

  /** Reports whether the model as a whole is closed to the user. An inspector may record all the same. */
  get readOnly(): boolean {
    return this.frozen || !ownsAny(this.role) || Boolean(this.main.team?.archived) || !isOpen(this.proposal);
  }

  /** Reports whether the user may record measurements and builds. */
  get mayRecord(): boolean {
    return this.role === "inspector" ? !this.place && !this.team?.archived : !this.readOnly;
  }

  /** Reports whether the user may edit an entry, or add to a section. */
  mayEdit(path: string): boolean {
    return isRecord(path) ? this.mayRecord : !this.readOnly;
  }

  /** Reports whether there is enough to show. */
  get loaded(): boolean {
    return this.hasLoaded.value;
  }

  get name(): string {
    return String(this.model.get("project")?.name ?? this.id);
  }

  get units(): string {
    return String(this.model.get("project")?.units ?? "mm");
  }

  /** Reports whether the figures may not be those of the newest model. */
  get stale(): boolean {
    return !this.live || Boolean(this.trouble) || this.standing?.revision !== this.revision || this.editor.outbox.waiting().length > 0;
  }

  /** Returns the limits that the server has read from an entry's size. */
  sizeOf(path: string): Size | undefined {
    const [section, id] = split(path);
    return this.sizes.of(section).read().get(id);
  }

  select(path: string): void {
    if (path !== this.selected) this.state.selected.value = { path, revision: this.revision };
  }

  /** Returns the address of a screen of what is open. */
  url(...segments: string[]): string {
    if (this.isShared) return ["/shared", this.id, ...segments.map(encodeURIComponent)].join("/");
    const place = this.place ? [this.place.kind, this.place.number] : [];
    return ["/projects", this.id, ...place, ...segments.map(encodeURIComponent)].join("/");
  }

  /** Returns the address of the screen that shows an entry, in a view such as "made" if one is given. */
  entryUrl(path: string, view = ""): string {
    return this.url(...this.model.sections.segmentsOf(path)) + (view && `?view=${view}`);
  }

  /** Returns the address of the history and the comments of an entry. */
  historyUrl(path: string): string {
    return `${this.url("history")}?entry=${encodeURIComponent(path)}`;
  }

  /** Returns the path of a request about what is open. */
  api(path: string, query: Record<string, string | number> = {}): string {
    const parameters = new URLSearchParams();
    if (this.frozen) parameters.set(this.place?.kind === "revisions" ? "revision" : "baseline", String(this.place?.number));
    for (const [key, value] of Object.entries(query)) parameters.set(key, String(value));
    return `${this.route}/${path}?${parameters}`;
  }

  /** Sends a request that changes the team's records, and waits until they show it. */
  async teamAction(method: string, path: string, body?: unknown): Promise<GatewayWritten> {
    const answer = await call<GatewayWritten>(method, `projects/${this.id}/${path}`, body);
    await this.main.loadTeam();
    return answer;
  }

  async loadTeam(): Promise<void> {
    if (this.isShared) return this.loadInvitation();
    const request = ++this.teamRequests;
    const team = await call<Team>("GET", this.api("team")).catch(() => undefined); // The socket's next start asks again.
    if (team && (request === this.teamRequests || team.revision > (this.team?.revision ?? 0))) this.state.team.value = team;
  }

  close(): void {
    this.socket?.close();
  }

  receive(message: Message): void {
    batch(() => {
      this.apply(message);
      this.editor.outbox.seen(this.revision);
    });
  }

  lost(): void {
    this.state.live.value = false;
    this.presence.clear();
    void this.loadHistory(); // A socket does not say why it was refused, and a request does.
  }

  private apply(message: Message): void {
    switch (message.type) {
      case "snapshot":
        if (message.revision < this.revision) this.feed.clear(); // The server has been restored from a backup.
        this.model.load(message.model);
        this.trail.record(message.revision, message.hash);
        this.state.revision.value = message.revision;
        this.results.clear();
        this.sizes.clear();
        this.updateSizes(message.sizes);
        if (message.results) this.updateResults(message.results);
        void this.loadHistory();
        break;
      case "change": {
        for (const event of message.events) this.model.apply(event);
        this.trail.record(message.revision, message.hash, message.events);
        this.state.revision.value = message.revision;
        this.updateSizes(message.sizes);
        this.feed.add([message]);
        const touchesTeam = message.events.some(({ area, type }) => area === "team" || type.endsWith(".renamed"));
        const leavesBaseline = this.team?.baselines.some(({ moved }) => !moved);
        if ((touchesTeam || leavesBaseline) && !this.place && this.live) void this.loadTeam();
        break;
      }
      case "results":
        this.updateResults(message);
        break;
      case "presence":
        this.presence.update(message);
        break;
      case "status":
        this.state.trouble.value = translateServerMessage(message.trouble, message.trouble_coded);
        break;
      case "ready":
        this.state.trouble.value = translateServerMessage(message.trouble, message.trouble_coded);
        this.state.live.value = true;
        this.editor.outbox.retry();
        this.state.fault.value = translateServerMessage(message.damage, message.damage_coded);
        this.presence.join(message.you, message.people);
        if (!this.place) void this.loadTeam();
        break;
    }
  }

  private async loadPast(): Promise<void> {
    try {
      const snapshot = await call<Message>("GET", this.api("snapshot", { lean: "true" }));
      this.state.live.value = true;
      this.receive(snapshot);
    } catch (error) {
      this.state.fault.value = problemOf(error).detail;
    }
  }

  private async loadInvitation(): Promise<void> {
    const request = ++this.teamRequests;
    try {
      const invitation = await call<GuestInvitation>("GET", `${this.route}/invitation`);
      if (request !== this.teamRequests) return;
      batch(() => {
        this.state.invitation.value = invitation;
        this.state.team.value = teamOfGuest(invitation);
      });
    } catch (error) {
      if (problemOf(error).status === 404) this.state.gone.value = true; // After any other failure, the next look will do.
    }
  }

  private async loadHistory(): Promise<void> {
    if (this.isShared) return;
    try {
      this.feed.add((await call<GatewayHistoryPage>("GET", this.api("history", { limit: 50, events: 50 }))).changes);
    } catch (error) {
      const { status, detail } = problemOf(error);
      if (status !== 400 && status !== 404) return;
      this.socket?.close(); // The user has been removed, or there is no such line.
      this.state.gone.value = true;
      this.state.fault.value = detail;
      this.state.team.value = undefined;
    }
  }

  private updateSizes(sizes: Sizes): void {
    for (const [path, size] of Object.entries(sizes)) {
      const [section, id] = split(path);
      if (size) this.sizes.of(section).set(id, size);
      else this.sizes.of(section).delete(id);
    }
  }

  private updateResults(results: Results): void {
    this.results.update(results);
    this.feed.recordResults(results);
  }
}

export const ProjectContext = createContext<Project | null>(null);

/** Returns the open project. The component subscribes to whatever it then reads. */
export function useProject(): Project {
  const project = useContext(ProjectContext);
  if (!project) throw new Error("no project is open");
  return project;
}
