// A project with many measurements is opened without the lists of its batches. In the place of each list, the model holds its length as
// {$count: 200}. The server refuses that as a value, so no write can put it over the list.

import { signal } from "@preact/signals";
import { call, problemOf } from "../api/client";
import type { Fields, Value } from "../api/types";
import { isMap, type Model, split } from "./model";
import type { Trail } from "./trail";

/** Returns the length of a list that has not been loaded, or undefined for any other value. */
export function unloadedCount(value: Value | undefined): number | undefined {
  const count = isMap(value) ? value.$count : undefined;
  return typeof count === "number" ? count : undefined;
}

/** The lists know only this much of their project. */
interface Listed {
  readonly model: Model;
  readonly trail: Trail;
  readonly revision: number;
  api(path: string, query: Record<string, number>): string;
}

/** Fetches the lists of batches into the model. */
export class BatchLists {
  /** Says why the last request failed, until one succeeds. */
  readonly fault = signal("");
  /** These stand for the lists that are on their way. */
  private readonly asked = new WeakSet<object>();

  constructor(private readonly project: Listed) {}

  /** Fetches those of a batch, unless they are there or on their way. */
  async load(path: string): Promise<void> {
    const { model, trail, revision } = this.project;
    const wanted = Object.entries(model.get(path) ?? {}).filter(
      (field): field is [string, Fields] => isMap(field[1]) && unloadedCount(field[1]) !== undefined && !this.asked.has(field[1]),
    );
    if (wanted.length === 0) return;
    for (const [, count] of wanted) this.asked.add(count);
    try {
      const { batch } = await call<{ batch: Fields }>(
        "GET",
        this.project.api(`batches/${encodeURIComponent(split(path)[1])}`, { revision }),
      );
      // A list that an event has changed meanwhile is no longer the very same count, and stays as the event has left it.
      for (const [field, count] of wanted) model.fill(trail.follow(path, revision), field, count, batch[field]);
      this.fault.value = "";
    } catch (error) {
      this.fault.value = problemOf(error).detail;
      for (const [, count] of wanted) this.asked.delete(count);
    }
  }
}
