import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { call, problemOf, randomKey, request } from "../../api/client";
import { useDocument, useLoaded } from "../../api/load";
import type { GatewayExampleList } from "../../api/types";
import { t, words } from "../../language/language";
import { messageOf } from "../../language/server";
import { go } from "../../state/router";
import { useSubmit } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";
import { Chooser } from "../import/Chooser";
import { ExampleFile } from "../import/ExampleFile";
import { Stackup } from "../import/Stackup";
import { isInspectionFile, isModelFile, isStepFile, storeStepFile, type Upload, upload, useDrop } from "../import/upload";
import { exampleText } from "./examples";
import { isModelText, modelName } from "./modelText";

const latin = "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch  y  e yu ya".split(" ");

/** Makes a project with an id that follows from a name, and returns its address. A repeat with the same key makes no second one. */
async function create(stem: string, body: BodyInit, name: string, key: string): Promise<string> {
  let id = (
    stem
      .toLowerCase()
      .replace(/[а-яё]/g, (letter) => latin[(letter.codePointAt(0) ?? 0) - 0x430] ?? "e")
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "project"
  ).slice(0, 56);
  const put = (): Promise<Response> =>
    request("PUT", `projects/${id}/model`, body, {
      "Content-Type": "application/yaml",
      "If-None-Match": "*",
      "Idempotency-Key": `${key} ${id}`,
    });
  const answer = await put().catch((refusal) => {
    if (problemOf(refusal).field !== "id") throw refusal;
    id += `-${key.slice(0, 4)}`; // The id is taken.
    return put();
  });
  const { notes } = await answer.json();
  if (notes) alert(messageOf(notes[0]));
  if (name) await call("PATCH", `projects/${id}/model`, { name });
  upload.value = undefined;
  return `/projects/${id}`;
}

/** Returns the start of an upload's text, or undefined while that is being read. Pasted text has no name that tells its kind. */
function useOpening(given: Upload | undefined): string | undefined {
  const key = useMemo(() => (given ? randomKey() : null), [given]);
  const { data, error, busy } = useLoaded(key, async () => given?.body.slice(0, 64 << 10).text());
  if (busy) return undefined;
  return error ? "" : data;
}

const firstFieldId = "new-project";

export function focusNewProject(): void {
  document.getElementById(firstFieldId)?.focus();
}

/** A user who has no project yet is also offered the examples that give the quickest result. */
export function NewProject({ isFirst }: { isFirst: boolean }): VNode {
  const examples = useDocument<GatewayExampleList>("examples").data?.examples ?? [];
  const [start, setStart] = useState("empty");
  const [typed, setTyped] = useState("");
  useDrop(() => setStart("file"));
  const example = examples.find(({ id }) => id === start);
  const given = start === "file" ? upload.value : undefined;
  const name = typed.trim();
  const opening = useOpening(given);
  const isModel = given !== undefined && (isModelFile(given.name) || isModelText(opening ?? ""));
  const stem = name || given?.name.replace(/\.\w+$/, "") || (isModel ? modelName(opening ?? "") : "");
  const isStep = given !== undefined && isStepFile(given.name);
  // Such a file is read within a project, so an empty one is made for it first.
  const needsProject = isStep || (given !== undefined && isInspectionFile(given.name));
  const sheet = opening !== undefined && !isModel && !needsProject ? given : undefined;
  const key = useMemo(randomKey, [start, name, given]);
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    if (example) go(await create(stem || example.id, await (await request("GET", `examples/${example.id}`)).blob(), name, key));
    else if (start === "empty") go(await create(stem, JSON.stringify({ tolchain: 1, name, units: value("units") }), "", key));
    else if (isModel) go(await create(stem, given.body, name, key));
    else if (given && needsProject) {
      const address = await create(stem, JSON.stringify({ tolchain: 1, name: stem, units: value("units") }), "", key);
      if (isStep) return go(`${address}/cad/${await storeStepFile(address.slice(1), given)}`);
      upload.value = { ...given, address };
      go(`${address}/import/measurements`);
    }
  });
  return (
    <Section title={t("New project")} lead={t("Or drop a stack-up sheet, a STEP file or a model on this page.")}>
      <form class="inline" onSubmit={onSubmit}>
        <label>
          {t("Start from")}
          <select id={firstFieldId} value={start} onChange={(event) => setStart(event.currentTarget.value)}>
            <option value="empty">{t("An empty model")}</option>
            <option value="file">{t("A spreadsheet, a STEP file or a model")}</option>
            <optgroup label={t("Examples")}>
              {examples.map(({ id, name: title }) => (
                <option key={id} value={id}>
                  {exampleText(title)}
                </option>
              ))}
            </optgroup>
          </select>
        </label>
        <label class="wide">
          {t("Name")}
          <input
            name="name"
            required={start === "empty"}
            placeholder={example?.name ?? (needsProject ? stem : undefined)}
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </label>
        {(start === "empty" || needsProject) && (
          <label>
            {t("Units")}
            <select name="units">
              <option value="mm">{words("mm")}</option>
              <option value="in">{words("in")}</option>
            </select>
          </label>
        )}
        {!sheet && (
          <button type="submit" class="primary" disabled={busy || (start === "file" && !isModel && !needsProject)}>
            {t("Create")}
          </button>
        )}
      </form>
      {example && <p class="quiet">{exampleText(example.note)}</p>}
      {start === "file" && (
        <Chooser
          prompt={t("Drop a file here, or copy cells in a spreadsheet and paste them.")}
          accept=".csv,.tsv,.txt,.xlsx,.xls,.ods,.yaml,.yml,.json,.step,.stp,.qif,.dfq"
        />
      )}
      {(start === "file" ? !given : isFirst && start === "empty") && (
        <div class="offers">
          <span class="quiet">{t("No file at hand? Try an example:")}</span>
          <ExampleFile name="end-play.csv" title={t("A stack-up sheet")} onTaken={() => setStart("file")} />
          <ExampleFile name="idler.step" title={t("A STEP assembly")} onTaken={() => setStart("file")} />
          <button type="button" onClick={() => setStart("gearbox")}>
            {t("A gearbox with its process plan")}
          </button>
        </div>
      )}
      {isModel && !given.name && <p class="quiet">{t("The pasted text is a model.")}</p>}
      {sheet && (
        <Stackup
          key={sheet}
          given={sheet}
          route="sheets"
          action={t("Create")}
          take={async ({ requirement }, patch) => {
            const model = { ...patch, name: name || patch.name || stem || null };
            go(`${await create(String(model.name ?? ""), JSON.stringify(model), "", key)}/requirements/${encodeURIComponent(requirement)}`);
          }}
        />
      )}
      <Failure error={error} />
    </Section>
  );
}
