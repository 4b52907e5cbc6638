import { computed, signal } from "@preact/signals";
import { call, problemOf, Refusal, randomKey } from "../api/client";
import type { Fields } from "../api/types";
import { t } from "../language/language";
import { insistingEdits, insistingRename, uncontestedEdits } from "./conflict";
import { type Model, split } from "./model";
import type { Outbox } from "./outbox";
import { isContested, Overlay } from "./overlay";
import { isRecord } from "./team";
import type { Trail } from "./trail";
import type { Direction, Reversal, UndoHistory } from "./undo";
import { type Edit, type Intent, isAddition, patchOf, underId, type Write } from "./write";

/** An editor knows only this much of the project that it edits. */
export interface Edited {
  readonly route: string;
  readonly model: Model;
  readonly trail: Trail;
  readonly revision: number;
  readonly readOnly: boolean;
  readonly mayRecord?: boolean;
}

/** Holds this user's side of a line: the model with their unanswered edits laid over it, and the ways to write to it. */
export class Editor {
  readonly outbox: Outbox;
  /** Says what the last undo or redo did, until the user goes on. */
  readonly reversal = signal<Reversal | undefined>(undefined);
  private readonly overlay = computed((): Overlay => new Overlay(this.outbox.recent, this.outbox.writes, this.project.trail));

  constructor(
    readonly history: UndoHistory,
    private readonly project: Edited,
  ) {
    this.outbox = history.outbox;
  }

  /** Returns an entry as this user has left it. */
  entry(path: string): Fields | undefined {
    return this.overlay.value.over(path, this.project.model.get(path));
  }

  /** Returns the paths of a section's entries, with those that are being added and without those that are being removed. */
  paths(section: string): string[] {
    const stored = this.project.model.paths(section);
    const changing = this.overlay.value.comingOrGoing(section);
    if (changing.length === 0) return stored.slice();
    const paths = new Set(stored);
    for (const path of changing) {
      if (this.entry(path)) paths.add(path);
      else paths.delete(path);
    }
    return [...paths];
  }

  /** Returns the latest write to a field, or to the entry's id, that the model does not show yet. */
  writeTo(path: string, field: string): Write | undefined {
    const renaming = field === "id" ? this.renaming(path) : undefined;
    const touches = (edit: Edit): boolean => !edit.field || edit.field.split(".")[0] === field.split(".")[0];
    return renaming ?? this.overlay.value.editsOf(path).findLast(([edit]) => touches(edit))?.[1];
  }

  /** Base is the revision that the user saw when they began to type. The edits have the paths of that revision. */
  write(edits: Edit[], base: number = this.project.revision, reason?: string): void {
    if (edits.length === 0 || !this.mayWrite(edits)) return;
    const marked = edits.map((edit) => this.marked(edit, base));
    const refused = this.outbox.refused().findLast((write) => this.isMendedBy(write, marked));
    if (!refused) {
      this.send({ edits: marked, base, reason });
      return;
    }
    // The two go with the older base, since the newer would hide what a colleague has done in between.
    const common = Math.min(base, refused.base);
    const added = new Set(refused.edits.filter(isAddition).map(({ entryKey }) => entryKey));
    const all = [...refused.edits, ...marked].map((edit) => {
      const path = this.overlay.value.pathOf(edit, refused);
      return { ...edit, path: added.has(edit.entryKey) ? path : this.project.trail.trace(path, common) };
    });
    this.replace(refused, { edits: all, base: common, reason: reason ?? refused.reason });
  }

  /** Writes the edits of a form. It throws the refusal of bad input before anything is sent, so that the form keeps what was typed. */
  async submit(edits: Edit[], revision: number = this.project.revision): Promise<void> {
    const { route } = this.project;
    if (!this.mayWrite(edits)) throw new Refusal({ status: 403, detail: t("This is read only, so nothing was saved.") });
    const marked = edits.map((edit) => this.marked(edit, revision));
    try {
      await call("POST", `${route}/preview`, patchOf(edits));
    } catch (error) {
      if (problemOf(error).errors) throw error;
    }
    this.send({ edits: marked, base: revision });
  }

  rename(path: string, id: string, base: number = this.project.revision): void {
    if (!this.mayWrite([{ path }])) return;
    const present = this.project.trail.follow(path, base);
    const refused = this.refusedAddition(present);
    if (refused) {
      this.addAs(refused, new Map([[present, id]]));
      return;
    }
    const earlier = this.renaming(present);
    if (earlier) this.outbox.discard(earlier);
    if (id !== split(present)[1]) this.send({ edits: [], rename: { from: path, to: id, entryKey: this.keyOf(present) }, base });
  }

  remove(path: string): void {
    const refused = this.refusedAddition(path);
    if (refused) this.replace(refused, { ...refused, edits: refused.edits.filter((edit) => edit.path !== path) });
    else this.write([{ path, value: null }]);
  }

  /** Sends a refused write again, with other ids for some of the entries that it adds. */
  addAs(write: Write, ids: Map<string, string>): void {
    const edits = write.edits.map((edit) => {
      const id = ids.get(edit.path);
      return id ? underId(edit, id) : edit;
    });
    this.replace(write, { ...write, edits });
  }

  /** Sends a refused write again as it is. What it lacked, such as a dimension that it names, may be there by now. */
  retry(write: Write): void {
    this.replace(write, write);
  }

  /** Settles a conflict by sending only the edits that no one else has touched. */
  keepTheirs(write: Write): void {
    this.replace(write, { edits: uncontestedEdits(write), base: write.problem?.revision ?? write.base, reason: write.reason });
  }

  /** Settles a conflict by sending the whole write over what is there. It throws if a removed entry cannot be fetched. */
  async insist(write: Write): Promise<void> {
    const edits = await insistingEdits(write, this.project.route, this.project.model.sections);
    this.replace(write, { edits, rename: insistingRename(write), base: write.problem?.revision ?? write.base, reason: write.reason });
  }

  reverse(direction: Direction): void {
    if (!this.project.readOnly || this.project.mayRecord) this.reversal.value = this.history.reverse(direction);
  }

  /** One record among the edits is enough for an inspector, since an import also remembers its layout. The server judges the rest. */
  private mayWrite(edits: { path: string }[]): boolean {
    return !this.project.readOnly || (Boolean(this.project.mayRecord) && edits.some(({ path }) => isRecord(path)));
  }

  private renaming(path: string): Write | undefined {
    return this.outbox.writes.findLast(
      ({ rename, base, answer, problem }) =>
        rename && !answer && problem?.status !== 409 && this.project.trail.follow(rename.from, base) === path,
    );
  }

  private refusedAddition(path: string): Write | undefined {
    return this.overlay.value.editsOf(path).find(([edit, write]) => isAddition(edit) && write.problem)?.[1];
  }

  private keyOf(path: string): string {
    return this.overlay.value.keyOf(path) ?? randomKey();
  }

  /** Notes on an edit, which was made at a revision, what the user knew of its entry. */
  private marked(edit: Edit, revision: number): Edit {
    const seen = { path: edit.path, revision };
    const path = this.project.trail.follow(edit.path, revision);
    const exists = this.entry(path) !== undefined;
    if (isAddition(edit) && !exists) return { ...edit, seen, existed: false, entryKey: randomKey() };
    return { ...edit, seen, existed: exists || undefined, entryKey: this.keyOf(path) };
  }

  /** Reports whether edits correct a refused write to the same entry, or give it the field that it lacked. */
  private isMendedBy(write: Write, edits: Edit[]): boolean {
    const { problem, edits: earlier } = write;
    if (isContested(write)) return false;
    const needsApproval = problem?.status === 403;
    return earlier.some((old) =>
      edits.some(({ entryKey, field }) => {
        const overwrites = !old.field || field === old.field;
        return entryKey === old.entryKey && (old.field || old.value !== null) && (overwrites || !needsApproval);
      }),
    );
  }

  private replace(refused: Write, intent: Intent): void {
    if (this.outbox.discard(refused)) this.send(intent);
  }

  private send(intent: Intent): void {
    this.reversal.value = undefined;
    if (intent.edits.length > 0 || intent.rename)
      this.history.write({ ...intent, hash: this.project.trail.hashOf(intent.base) ?? intent.hash });
  }
}
