import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { LibraryKind, LibraryPublication } from "../../api/types";
import { text } from "../../figures/format";
import { rich, t } from "../../language/language";
import { nameAndId } from "../../state/names";
import { pinOf } from "../../state/pins";
import { type Project, useProject } from "../../state/project";
import { useDraftForm } from "../../ui/draft";
import { FormDialog } from "../../ui/FormDialog";
import { decidesOn, kindTitles, titleOf } from "./items";

/** Returns, by their kind, the paths of the entries that the user could publish for the first time. */
export function publishable({ model, role }: Project, published: LibraryPublication[]): [LibraryKind, string[]][] {
  const ids: [LibraryKind, string[]][] = [
    ["part", model.parts()],
    ["method", model.ids("methods")],
    ["material", model.ids("materials")],
  ];
  const taken = new Set(published.map(({ entry }) => entry));
  return ids.flatMap(([kind, each]): [LibraryKind, string[]][] => {
    const paths = each.map((id) => `${kind}s/${id}`).filter((path) => !taken.has(path) && !pinOf(model, path));
    return decidesOn(role, kind) && paths.length > 0 ? [[kind, paths]] : [];
  });
}

/** Publishes an entry of the main line for the first time. */
export function Publish({ choices, onClose }: { choices: [LibraryKind, string[]][]; onClose: () => void }): VNode {
  const { model } = useProject();
  const [entry, setEntry] = useState(choices[0]?.[1][0] ?? "");
  const form = useDraftForm(`publish ${entry}`, async ({ value, revision, send }) => {
    await send("POST", `publications?revision=${revision}`, { entry, label: value("label"), note: value("note") });
    onClose();
  });
  return (
    <FormDialog title={t("Publish to the library")} action={t("Publish")} form={form} onClose={onClose}>
      <label>
        {t("Item")}
        <select name="entry" value={entry} onChange={(event) => setEntry(event.currentTarget.value)}>
          {choices.map(([kind, paths]) => (
            <optgroup key={kind} label={kindTitles[kind]}>
              {paths.map((path) => (
                <option key={path} value={path}>
                  {nameAndId(model, path)}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </label>
      <label>
        {t("Revision|item")}
        <input {...form.field("label", text(model.get(entry)?.revision) || "A")} required maxLength={40} />
      </label>
      <label>
        {t("Note")}
        <textarea {...form.field("note")} rows={2} />
      </label>
      <p>{t("Every user of this server can then read and use it. A part goes with its sizes, features, plan and measurements.")}</p>
    </FormDialog>
  );
}

interface ReleaseProps {
  publication: LibraryPublication;
  /** This is the revision of the main line that the publication was read at, and that is released. */
  revision: number;
  /** The note starts as this. */
  note?: string;
}

function ReleaseDialog({ publication, revision, note, onClose }: ReleaseProps & { onClose: () => void }): VNode {
  const { main } = useProject();
  const { entry, item, latest, next_label, user_count } = publication;
  const form = useDraftForm(`release item ${item}`, async ({ value, send }) => {
    await send("POST", `publications?revision=${revision}`, { entry, label: value("label"), note: value("note") });
    onClose();
  });
  return (
    <FormDialog title={t("Release {0}?", titleOf(latest))} action={t("Release")} form={form} onClose={onClose}>
      <p>
        {rich(
          "The new revision holds {0}, and never changes.",
          <a href={main.url("shared", "published", String(item))} onClick={onClose}>
            {t("all that has changed since revision {0}", latest.label)}
          </a>,
        )}{" "}
        {user_count > 0 &&
          t(
            "{0, plural, one {The project that uses it gets} other {Each of the # projects that use it gets}} a proposal to take it in.",
            user_count,
          )}
      </p>
      <label>
        {t("Revision|item")}
        <input {...form.field("label", next_label)} required maxLength={40} />
      </label>
      <label>
        {t("What has changed, and why")}
        <textarea {...form.field("note", note)} rows={3} required />
      </label>
    </FormDialog>
  );
}

/** Offers to release the next revision of an item, if there is something to release and the user may. */
export function ReleaseButton(props: ReleaseProps): VNode | null {
  const [open, setOpen] = useState(false);
  const { unreleased, may_publish, withdrawn, next_label } = props.publication;
  if (!unreleased || !may_publish || withdrawn) return null;
  return (
    <>
      <button type="button" class="primary" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {t("Release as revision {0}…", next_label)}
      </button>
      {open && <ReleaseDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
