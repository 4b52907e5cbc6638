import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useSubmit } from "../parts/form";
import { Failure, Section } from "../parts/Page";
import { call, problemOf, request, useDocument } from "../state/api";
import { newKey } from "../state/outbox";
import { go } from "../state/router";

interface Example {
  id: string;
  name: string;
  note: string;
}

function freeId(name: string, taken: string[]): string {
  const stem = (
    name
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "project"
  ).slice(0, 56);
  let id = stem;
  for (let n = 2; taken.includes(id); n++) id = `${stem}-${n}`;
  return id;
}

export function NewProject({ taken }: { taken: string[] }): VNode {
  const examples = useDocument<{ examples: Example[] }>("examples").data?.examples ?? [];
  const [start, setStart] = useState("empty");
  const example = examples.find(({ id }) => id === start);
  const { onSubmit, busy, error } = useSubmit(async (value, data) => {
    const name = value("name").trim();
    const file = data.get("file");
    let id = freeId(name || (file instanceof File ? file.name.replace(/\.\w+$/, "") : start), taken);
    let body: BodyInit = JSON.stringify({ tolchain: 1, name, units: value("units") });
    if (file instanceof File) body = file;
    else if (example) body = await (await request("GET", `examples/${example.id}`)).blob();
    const create = (): Promise<Response> =>
      request("PUT", `projects/${id}/model`, body, { "Content-Type": "application/yaml", "If-None-Match": "*" });
    await create().catch((refusal) => {
      if (problemOf(refusal).field !== "id") throw refusal;
      id += `-${newKey().slice(0, 4)}`; // a project that this user cannot see has the id
      return create();
    });
    if (name) await call("PATCH", `projects/${id}/model`, { name });
    go(`/projects/${id}`);
  });
  return (
    <Section title="New project">
      <form class="inline" onSubmit={onSubmit}>
        <label>
          Start from
          <select value={start} onChange={(event) => setStart(event.currentTarget.value)}>
            <option value="empty">An empty model</option>
            <option value="file">A model file</option>
            <optgroup label="Examples">
              {examples.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
            </optgroup>
          </select>
        </label>
        <label class="wide">
          Name
          <input name="name" required={start === "empty"} placeholder={example?.name} />
        </label>
        {start === "empty" && (
          <label>
            Units
            <select name="units">
              <option>mm</option>
              <option>in</option>
            </select>
          </label>
        )}
        {start === "file" && (
          <label>
            File
            <input name="file" type="file" required accept=".yaml,.yml,.json" />
          </label>
        )}
        <button type="submit" class="primary" disabled={busy}>
          Create
        </button>
      </form>
      {example && <p class="quiet">{example.note}</p>}
      <Failure error={error} />
    </Section>
  );
}
