import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../../api/client";
import { useDocument, useLoaded } from "../../api/load";
import type { LibraryEntry, LibraryPinPreview, LibraryRevision } from "../../api/types";
import { rich, t } from "../../language/language";
import { split } from "../../state/model";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import { parameter } from "../../state/router";
import { useSubmit } from "../../ui/form";
import { Failure, Notice, Page } from "../../ui/Page";
import { Difference } from "../history/Difference";
import { type ItemKey, itemPath, titleOf } from "./items";
import { usePins } from "./Pins";
import { usePinWrite } from "./pinWrite";

/** A preview waits until typing has paused for this many milliseconds. */
const typingPause = 300;

interface Props {
  title: string;
  /** The action is the title of the button that makes the change, if the user may make it on this line. */
  action: string;
  previewPath: string;
  writePath: string;
  body: object;
  /** Says that the form holds something that has not reached the body yet. */
  typing?: boolean;
  /** These are the controls of the form. */
  children: ComponentChildren;
}

/** Shows what a change of a pin would do, and makes it at the revision that the preview is of. */
function Preview({ title, action, previewPath, writePath, body, typing, children }: Props): VNode {
  const project = useProject();
  const path = `${project.route}/${previewPath}?base=${project.revision}`;
  const { data, error, busy } = useLoaded(path + JSON.stringify(body), () => call<LibraryPinPreview>("POST", path, body));
  const write = usePinWrite();
  const mayChange = data?.may_change ?? true;
  const ready = data && data.event_count > 0 && !busy && !typing;
  const form = useSubmit(async () => {
    if (ready) await write({ method: "POST", path: writePath, body, base: data.revision, proposal: mayChange ? undefined : title });
  });
  return (
    <>
      <form class="inline" onSubmit={form.onSubmit}>
        {children}
        {!project.readOnly && (
          <button type="submit" class="primary" disabled={!ready || form.busy}>
            {mayChange ? action : t("Start a proposal")}
          </button>
        )}
      </form>
      {!project.readOnly && !mayChange && <p class="quiet">{t("This change needs an approval, so it goes into a proposal.")}</p>}
      {data && data.replaces.length > 0 && (
        <Notice kind="warning">
          {t("It takes the place of this project's own {0}.", data.replaces.map((each) => nameAndId(project.model, each)).join(", "))}{" "}
          {writePath === "pins" && t("To add it beside them, give it another id.")}
        </Notice>
      )}
      <Failure error={form.error || error} />
      <div class="stack" data-stale={busy}>
        {data ? <Difference difference={data} effectFirst /> : busy && <p class="refining">{t("Solving…")}</p>}
      </div>
    </>
  );
}

function LabelChoice({
  revisions,
  label,
  onChange,
}: {
  revisions: LibraryRevision[];
  label: string;
  onChange: (label: string) => void;
}): VNode {
  return (
    <label>
      {t("Revision|item")}
      <select value={label} onChange={(event) => onChange(event.currentTarget.value)}>
        {revisions.toReversed().map((revision) => (
          <option key={revision.label}>{revision.label}</option>
        ))}
      </select>
    </label>
  );
}

function Frame({ title, entry, children }: { title: string; entry?: LibraryEntry; children: ComponentChildren }): VNode {
  const project = useProject();
  const link = entry && <a href={`/${itemPath(entry)}`}>{titleOf(entry.latest)}</a>;
  return (
    <Page
      title={title}
      lead={entry && rich("{0} is published by {1}. Nothing is stored until you agree.", link, entry.latest.project_name || entry.project)}
      tools={<a href={project.url("shared")}>{t("Shared parts")}</a>}
    >
      {children}
    </Page>
  );
}

/** Puts an item of the library into the open project. */
export function NewUse(key: ItemKey): VNode {
  const { data: entry, error } = useDocument<LibraryEntry>(itemPath(key));
  const [chosen, setChosen] = useState(parameter("label"));
  const [typed, setTyped] = useState("");
  const [id, setId] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => setId(typed), typingPause);
    return () => clearTimeout(timer);
  }, [typed]);
  if (!entry) {
    return (
      <Frame title={t("Add from the library")}>
        <Failure error={error} />
      </Frame>
    );
  }
  const label = chosen ?? entry.latest.label;
  const title = t("Use {0}", titleOf(entry.latest));
  return (
    <Frame title={title} entry={entry}>
      <Preview
        title={title}
        action={t("Use it")}
        previewPath="preview/pins"
        writePath="pins"
        body={{ project: key.project, item: key.item, label, as: id }}
        typing={typed !== id}
      >
        <LabelChoice revisions={entry.revisions} label={label} onChange={setChosen} />
        <label>
          {t("Its id here")}
          <input value={typed} placeholder={split(entry.latest.entry)[1]} onInput={(event) => setTyped(event.currentTarget.value.trim())} />
        </label>
      </Preview>
    </Frame>
  );
}

/** Brings a pin to another revision of its item. */
export function Update({ id }: { id: string }): VNode {
  const { model } = useProject();
  const pins = usePins();
  const pin = pins.data?.pins.find((each) => each.pin === id);
  const { data: entry, error } = useDocument<LibraryEntry>(pin ? itemPath(pin, pin.latest?.label) : null);
  const [chosen, setChosen] = useState<string>();
  if (!pin || !entry) {
    return (
      <Frame title={t("Update a shared part")}>
        <Failure error={pins.error ?? error} />
        {pins.data && !pin && <Notice kind="warning">{t("Nothing is pinned as {0} here.", id)}</Notice>}
      </Frame>
    );
  }
  const label = chosen ?? entry.latest.label;
  const title = `${titleOf(entry.latest)}: ${pin.label} → ${label}`;
  const note = entry.revisions.find((revision) => revision.label === label)?.note;
  const others = (pins.data?.pins ?? []).filter((each) => each !== pin && itemPath(each) === itemPath(pin) && each.label !== label);
  const path = `pins/${encodeURIComponent(id)}`;
  return (
    <Frame title={title} entry={entry}>
      {note && <blockquote>{note}</blockquote>}
      {others.length > 0 && (
        <Notice kind="warning">
          {t(
            "This updates only {0}. The effect below leaves these other uses at their revision: {1}.",
            nameAndId(model, pin.entry),
            others.map((each) => nameAndId(model, each.entry)).join(", "),
          )}
        </Notice>
      )}
      <Preview title={title} action={t("Update")} previewPath={`preview/${path}`} writePath={`${path}/update`} body={{ label }}>
        <LabelChoice revisions={entry.revisions} label={label} onChange={setChosen} />
      </Preview>
    </Frame>
  );
}
