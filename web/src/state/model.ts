import type { Fields, ModelEvent, Value } from "./types";

/** The keys under which entries hold other entries. */
const nested: Record<string, string[]> = { processes: ["blank", "cuts"] };

export function split(path: string): [section: string, id: string] {
  const at = path.lastIndexOf("/");
  return [path.slice(0, Math.max(at, 0)), path.slice(at + 1)];
}

export function isMap(value: Value | undefined): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Looks up an id in a document. Ids such as "constructor" must not find what every object has. */
export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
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

/** The browser's copy of a model: each section's entries in their order. It follows the server by its events. */
export class Model {
  private readonly sections = new Map<string, Map<string, Fields>>();

  constructor(document: Fields = {}) {
    const project: Fields = {};
    for (const [key, value] of Object.entries(document)) {
      if (!isMap(value)) project[key] = value;
      else if (key === "defaults") this.section("").set(key, value);
      else if (key === "service") this.loadService(value);
      else this.load(key, value);
    }
    this.section("").set("project", project);
  }

  private loadService({ links, ...fields }: Fields): void {
    this.section("").set("service", fields);
    if (isMap(links)) this.load("service/links", links);
  }

  private load(section: string, entries: Fields): void {
    for (const [id, entry] of Object.entries(entries)) {
      const fields = { ...(entry as Fields) };
      for (const key of own(nested, section) ?? []) {
        const children = fields[key];
        if (isMap(children)) this.load(`${section}/${id}/${key}`, children);
        delete fields[key];
      }
      this.section(section).set(id, fields);
    }
  }

  section(name: string): Map<string, Fields> {
    const section = this.sections.get(name) ?? new Map<string, Fields>();
    this.sections.set(name, section);
    return section;
  }

  ids(section: string): string[] {
    return [...this.section(section).keys()];
  }

  get(path: string): Fields | undefined {
    const [section, id] = split(path);
    return this.section(section).get(id);
  }

  /** Returns the paths of the entries inside an entry. */
  inside(path: string): string[] {
    return (own(nested, split(path)[0]) ?? []).flatMap((key) => this.ids(`${path}/${key}`).map((id) => `${path}/${key}/${id}`));
  }

  apply(event: ModelEvent): void {
    if (event.area === "team") return;
    const [name, id] = split(event.path);
    const section = this.section(name);
    switch (event.type.split(".")[1]) {
      case "added":
      case "recorded":
        section.set(id, event.new as Fields);
        break;
      case "changed":
        section.set(id, withField(section.get(id), event.field ?? "", event.new));
        break;
      case "removed":
        section.delete(id);
        break;
      case "renamed":
        this.sections.set(name, new Map([...section].map(([key, fields]) => [key === id ? String(event.new) : key, fields])));
        for (const key of own(nested, name) ?? []) {
          this.sections.set(`${name}/${event.new}/${key}`, this.section(`${event.path}/${key}`));
          this.sections.delete(`${event.path}/${key}`);
        }
        break;
      case "reordered": {
        const before = this.section(event.path);
        this.sections.set(event.path, new Map((event.new as string[]).map((key) => [key, before.get(key) ?? {}])));
      }
    }
  }

  /** Returns each cut and blank size, as plan.id, and each dimension. */
  measurable(): string[] {
    const operations = this.ids("processes").flatMap((plan) => this.inside(`processes/${plan}`).map((path) => `${plan}.${split(path)[1]}`));
    return [...operations, ...this.ids("dimensions")];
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
