import { signal } from "@preact/signals";
import type { Person } from "../api/types";
import { Entries } from "./entries";

/** Tracks who has a project open, and which cell or view each of them is in. */
export class Presence {
  private readonly people = new Entries<Person>();
  private readonly self = signal("");
  private at = "";

  constructor(private readonly announce: (at: string) => void) {}

  others(): Person[] {
    return [...this.people.read().values()].filter((person) => person.id !== this.self.value);
  }

  /** Tells the others which cell or view this user is in. */
  visit(at: string): void {
    if (at !== this.at) this.announce(at);
    this.at = at;
  }

  join(self: string, people: Person[]): void {
    this.self.value = self;
    for (const person of people) this.update(person);
    this.announce(this.at);
  }

  update(person: Person): void {
    if (person.id === this.self.peek()) return; // The echo of each move would have every cell drawn again.
    if (person.gone) this.people.delete(person.id);
    else this.people.set(person.id, person);
  }

  clear(): void {
    this.people.replace([]);
  }
}
