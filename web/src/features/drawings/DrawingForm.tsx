import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { Refusal } from "../../api/client";
import { useLoaded } from "../../api/load";
import type { Fields } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { split } from "../../state/model";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import type { Edit } from "../../state/write";
import { FormDialog } from "../../ui/FormDialog";
import { useSubmit } from "../../ui/form";
import { freeIds } from "../../ui/grid/paste";
import { Failure } from "../../ui/Page";
import { ownerOf, pageOf, titleOf } from "./drawing";
import { fetchFile, type Picture, pictureOf, storeFile, storeRendering } from "./picture";
import { captionOf } from "./targets";

function OwnerChoice({ owner }: { owner: string }): VNode {
  const project = useProject();
  const [chosen, setChosen] = useState(owner);
  const parts = project.model.parts().map((id) => `parts/${id}`);
  if (owner.startsWith("parts/") && !parts.includes(owner)) parts.push(owner);
  const groups = [
    { title: t("Parts"), paths: parts },
    { title: t("Requirements"), paths: project.model.ids("requirements").map((id) => `requirements/${id}`) },
  ];
  return (
    <label>
      {t("Belongs to")}
      <select name="owner" value={chosen} onChange={({ currentTarget }) => setChosen(currentTarget.value)}>
        <option value="">{t("the whole product|owner")}</option>
        {groups.map(({ title, paths }) => (
          <optgroup key={title} label={title}>
            {paths.map((path) => (
              <option key={path} value={path}>
                {captionOf(project, path)}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}

function Details({ drawing, owner }: { drawing: Fields; owner: string }): VNode {
  return (
    <div class="drawing-details">
      <label>
        {t("Name")}
        <input name="name" defaultValue={text(drawing.name)} maxLength={200} />
      </label>
      <OwnerChoice owner={owner} />
      <label>
        {t("Drawing number|of a sheet")}
        <input name="number" defaultValue={text(drawing.number)} maxLength={100} />
      </label>
      <label>
        {t("Revision|of a drawing")}
        <input name="revision" defaultValue={text(drawing.revision)} maxLength={20} />
      </label>
    </div>
  );
}

function typedDetails(value: (name: string) => string): Fields {
  const [section, id] = split(value("owner"));
  const texts = Object.fromEntries(["name", "number", "revision"].map((key) => [key, value(key).trim() || null]));
  return { ...texts, part: section === "parts" ? id : null, requirement: section === "requirements" ? id : null };
}

/** Renders a page of a file for the form. The count of pages outlasts a page that cannot be shown. */
function usePreview(read: () => Promise<Blob>, page: number): { picture?: Picture; pages: number; error?: string; busy: boolean } {
  const { data, error, busy } = useLoaded(String(page), async () => pictureOf(await read(), page));
  const [pages, setPages] = useState(page);
  useEffect(() => {
    if (!data) return;
    setPages(data.rendered?.pages ?? 1);
    return () => URL.revokeObjectURL(data.url);
  }, [data]);
  return { picture: data, pages, error, busy };
}

interface Props {
  /** The file is to be attached. Without one, the form edits the details of a drawing. */
  file?: File;
  /** This is the id of the drawing that is edited, or that the file replaces. */
  id?: string;
  owner?: string;
  onClose: () => void;
}

/** Attaches a file as a new drawing or as a new revision of one, or edits the details of a drawing. */
export function DrawingForm({ file, id: given = "", owner = "", onClose }: Props): VNode {
  const project = useProject();
  const [id, setId] = useState(given);
  const path = `drawings/${id}`;
  const { seen, base } = useMemo(() => ({ seen: project.editor.entry(path), base: project.revision }), [id]);
  const [page, setPage] = useState(pageOf(seen ?? {}));
  const preview = usePreview(async () => file ?? fetchFile(project, text(seen?.file)), page);

  async function storedPage(): Promise<Fields> {
    const { picture, error } = preview;
    if (!picture) throw new Refusal({ status: 400, detail: error ?? "" });
    const name = file?.name ?? titleOf(path, seen);
    const source = {
      file: file ? await storeFile(project, name, file) : text(seen?.file),
      page: picture.rendered && page > 1 ? page : null,
    };
    if (!picture.rendered) return { ...source, picture: null, picture_of: null };
    return { ...source, ...(await storeRendering(project, source, name, picture.rendered.png)) };
  }

  const needsPage = file !== undefined || page !== pageOf(seen ?? {});
  const form = useSubmit(async (value) => {
    const fields = Object.entries({ ...typedDetails(value), ...(needsPage ? await storedPage() : {}) });
    const changed = fields.filter(([field, now]) => text(now) !== text(seen?.[field]));
    const saved = seen ? path : `drawings/${freeIds(project, "drawings", "drawing")()}`;
    const edits: Edit[] = changed.map(([field, now]) => ({ path, field, value: now }));
    if (changed.length > 0) await project.editor.submit(seen ? edits : [{ path: saved, value: Object.fromEntries(changed) }], base);
    onClose();
    if (file) go(project.entryUrl(saved));
  });

  const others = project.editor.paths("drawings");
  const stem = file?.name === "image.png" ? t("Screenshot") : file?.name.replace(/\.\w+$/, ""); // Browsers give a pasted picture that name.
  const shown: Fields = seen ? { ...seen, revision: file ? "" : (seen.revision ?? "") } : { name: stem ?? "" };
  return (
    <FormDialog
      title={file ? t("Attach {0}", file.name) : t("Details of the drawing")}
      action={file ? t("Attach") : t("Save")}
      form={{ ...form, busy: form.busy || (needsPage && (preview.busy || !preview.picture)) }}
      onClose={onClose}
    >
      {file && others.length > 0 && (
        <label>
          {t("It is")}
          <select value={id} onChange={({ currentTarget }) => setId(currentTarget.value)}>
            <option value="">{t("a new drawing")}</option>
            {others.map((other) => (
              <option key={other} value={split(other)[1]}>
                {t("a new revision of {0}", titleOf(other, project.editor.entry(other)))}
              </option>
            ))}
          </select>
        </label>
      )}
      <Details key={id} drawing={shown} owner={seen ? ownerOf(seen) : owner} />
      {preview.pages > 1 && (
        <label class="beside">
          {t("Page, of {0}", preview.pages)}
          <input
            type="number"
            name="page"
            required
            min={1}
            max={preview.pages}
            defaultValue={page}
            onInput={({ currentTarget }) => currentTarget.validity.valid && setPage(currentTarget.valueAsNumber)}
          />
        </label>
      )}
      <Failure error={preview.error} />
      {!preview.error && (
        <div class="drawing-preview" aria-busy={preview.busy}>
          {preview.picture ? <img src={preview.picture.url} alt={t("The page")} /> : <output class="quiet">{t("Loading…")}</output>}
        </div>
      )}
    </FormDialog>
  );
}
