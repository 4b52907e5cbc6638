import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Chooser } from "../files/Chooser";
import { Stackup } from "../files/Stackup";
import { isModelFile, upload, useDrop } from "../files/upload";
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

/** Makes a project with an id that follows from a name, and returns its address. */
async function create(stem: string, body: BodyInit, name: string): Promise<string> {
  let id = (
    stem
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "project"
  ).slice(0, 56);
  const put = (): Promise<Response> =>
    request("PUT", `projects/${id}/model`, body, { "Content-Type": "application/yaml", "If-None-Match": "*" });
  const answer = await put().catch((refusal) => {
    if (problemOf(refusal).field !== "id") throw refusal;
    id += `-${newKey().slice(0, 4)}`; // it is taken
    return put();
  });
  const { notes } = await answer.json();
  if (notes) alert(notes[0].message);
  if (name) await call("PATCH", `projects/${id}/model`, { name });
  upload.value = undefined;
  return `/projects/${id}`;
}

export function NewProject(): VNode {
  const examples = useDocument<{ examples: Example[] }>("examples").data?.examples ?? [];
  const [start, setStart] = useState("empty");
  const [typed, setTyped] = useState("");
  useDrop(() => setStart("file"));
  const example = examples.find(({ id }) => id === start);
  const given = start === "file" ? upload.value : undefined;
  const name = typed.trim();
  const stem = name || given?.name.replace(/\.\w+$/, "") || "";
  const sheet = given && !isModelFile(given.name) ? given : undefined;
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    if (example) go(await create(stem || example.id, await (await request("GET", `examples/${example.id}`)).blob(), name));
    else if (start === "empty") go(await create(stem, JSON.stringify({ tolchain: 1, name, units: value("units") }), ""));
    else if (given && !sheet) go(await create(stem, given.body, name));
  });
  return (
    <Section title="New project" lead="Or drop a stack-up sheet on this page, or paste its cells.">
      <form class="inline" onSubmit={onSubmit}>
        <label>
          Start from
          <select value={start} onChange={(event) => setStart(event.currentTarget.value)}>
            <option value="empty">An empty model</option>
            <option value="file">A spreadsheet or a model file</option>
            <optgroup label="Examples">
              {examples.map(({ id, name: title }) => (
                <option key={id} value={id}>
                  {title}
                </option>
              ))}
            </optgroup>
          </select>
        </label>
        <label class="wide">
          Name
          <input
            required={start === "empty"}
            placeholder={example?.name}
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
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
        {!sheet && (
          <button type="submit" class="primary" disabled={busy || (start === "file" && !given)}>
            Create
          </button>
        )}
      </form>
      {example && <p class="quiet">{example.note}</p>}
      {start === "file" && (
        <Chooser prompt="Drop a file here, or copy cells in a spreadsheet and paste them." accept=".csv,.tsv,.txt,.xlsx,.yaml,.yml,.json" />
      )}
      {sheet && (
        <Stackup
          key={sheet}
          given={sheet}
          route="sheets"
          action="Create"
          take={async ({ requirement }, patch) => {
            const model = { ...patch, name: name || patch.name || stem || null };
            go(`${await create(String(model.name ?? ""), JSON.stringify(model), "")}/requirements/${encodeURIComponent(requirement)}`);
          }}
        />
      )}
      <Failure error={error} />
    </Section>
  );
}
