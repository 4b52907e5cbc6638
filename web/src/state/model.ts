import type { Fields, ModelEvent, Value } from "../api/types";
import { EntriesBySection } from "./entries";
import { type Sections, unitSections } from "./sections";

export function split(path: string): [section: string, id: string] {
  const at = path.lastIndexOf("/");
  return [path.slice(0, Math.max(at, 0)), path.slice(at + 1)];
}

export function isMap(value: Value | undefined): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Looks up an id in a document. Ids such as "constructor" must not find what every object has. */
export function own<T>(record: Record<string, T> | null | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Returns a field such as "cost.b". */
export function fieldOf(fields: Fields | undefined, field: string): Value | undefined {
  return field.split(".").reduce<Value | undefined>((value, key) => (isMap(value) ? own(value, key) : undefined), fields);
}

/** Returns a copy with a field set, or removed if the value is null. */
export function withField(fields: Fields | undefined, field: string, value: Value | undefined): Fields {
  const [key = "", ...rest] = field.split(".");
  const holder = own(fields, key);
  const next = rest.length > 0 ? withField(isMap(holder) ? holder : {}, rest.join("."), value) : value;
  const copy: Fields = { ...fields, [key]: next ?? null };
  if (next == null || (isMap(next) && Object.keys(next).length === 0)) delete copy[key];
  return copy;
}

/** Holds the browser's copy of a model, which follows the server by its events. A reader subscribes to the sections that it reads. */
export class Model {
  /** The project's own fields and the single sections are the entries of the section "". */
  private readonly pathsByIds = new WeakMap<readonly string[], readonly string[]>();
  private readonly entries = new EntriesBySection<Fields>();

  constructor(readonly sections: Sections) {}

  /** Replaces all that it holds. */
  load(document: Fields): void {
    this.entries.clear();
    const project: Fields = {};
    for (const [key, value] of Object.entries(document)) {
      if (unitSections.has(key)) continue;
      if (!isMap(value)) project[key] = value;
      else if (this.sections.isSingle(key)) this.loadEntry(key, value, this.sections.heldBy(key));
      else this.loadSection(key, value);
    }
    this.entries.of("").set("project", project);
  }

  private loadSection(section: string, entries: Fields): void {
    for (const [id, entry] of Object.entries(entries)) this.loadEntry(`${section}/${id}`, entry as Fields, this.sections.heldBy(section));
  }

  private loadEntry(path: string, entry: Fields, held: string[]): void {
    const fields = { ...entry };
    for (const key of held) {
      const children = fields[key];
      if (isMap(children)) this.loadSection(`${path}/${key}`, children);
      delete fields[key];
    }
    const [section, id] = split(path);
    this.entries.of(section).set(id, fields);
  }

  section(name: string): ReadonlyMap<string, Fields> {
    return this.entries.of(name).read();
  }

  ids(section: string): string[] {
    return [...this.section(section).keys()];
  }

  /** Returns the paths of a section's entries. They are kept, since a table asks for thousands at each edit. */
  paths(section: string): readonly string[] {
    const ids = this.entries.of(section).ids();
    const paths = this.pathsByIds.get(ids) ?? ids.map((id) => `${section}/${id}`);
    this.pathsByIds.set(ids, paths);
    return paths;
  }

  get(path: string): Fields | undefined {
    const [section, id] = split(path);
    return this.section(section).get(id);
  }

  /** Returns the paths of the entries inside an entry. */
  inside(path: string): string[] {
    return this.sections.heldBy(split(path)[0]).flatMap((key) => this.ids(`${path}/${key}`).map((id) => `${path}/${key}/${id}`));
  }

  /** Puts a list in the place of what stood for it, if the entry still has that. */
  fill(path: string, field: string, standIn: Value, list: Value | undefined): void {
    const [section, id] = split(path);
    const fields = this.get(path);
    if (list && own(fields, field) === standIn) this.entries.of(section).set(id, withField(fields, field, list));
  }

  apply(event: ModelEvent): void {
    if (event.area === "team" || unitSections.has(event.path.split("/", 1)[0] ?? "")) return;
    const [name, id] = split(event.path);
    const section = this.entries.of(name);
    switch (event.type.split(".")[1]) {
      case "added":
      case "recorded":
        section.set(id, event.new as Fields);
        break;
      case "changed":
        section.set(id, withField(this.get(event.path), event.field ?? "", event.new));
        break;
      case "removed":
        section.delete(id);
        break;
      case "renamed":
        section.replace([...section.read()].map(([key, fields]) => [key === id ? String(event.new) : key, fields]));
        for (const key of this.sections.heldBy(name)) {
          const children = this.entries.of(`${event.path}/${key}`);
          this.entries.of(`${name}/${event.new}/${key}`).replace(children.read());
          children.replace([]);
        }
        break;
      case "reordered": {
        const before = this.section(event.path);
        this.entries.of(event.path).replace((event.new as string[]).map((key) => [key, before.get(key) ?? {}]));
      }
    }
  }

  /** Returns each cut and blank size, as plan.id, and each dimension. */
  measurable(): string[] {
    const operations = this.ids("processes").flatMap((plan) => this.inside(`processes/${plan}`).map((path) => `${plan}.${split(path)[1]}`));
    return [...operations, ...this.ids("dimensions")];
  }

  /** Returns every part that a surface, a size or a frame names, or that has an entry. */
  parts(): string[] {
    const owners = [...this.section("dimensions").values(), ...this.section("frames").values()].flatMap(({ part }) =>
      part ? [String(part)] : [],
    );
    return [...new Set([...this.surfaces().map((surface) => surface.split(".")[0] ?? ""), ...owners, ...this.ids("parts")])];
  }

  /** Returns every surface that the model names. */
  surfaces(): string[] {
    const named = new Set<string>();
    for (const section of ["dimensions", "joints"]) {
      for (const { from, to } of this.section(section).values()) {
        if (from && to) named.add(String(from)).add(String(to));
      }
    }
    return [...named];
  }
}
