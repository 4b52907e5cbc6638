import type { TargetedEvent, VNode } from "preact";
import { useRef } from "preact/hooks";
import { Refusal } from "../../api/client";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { useAction } from "../../ui/form";
import type { Column } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { Failure, Section } from "../../ui/Page";
import { headerOf } from "../drawings/header";
import { pictureOf, storeFile, usePicture } from "../drawings/picture";

const columns: Column[] = [
  { title: t("Company"), field: "company", width: 130, grow: 2 },
  { title: t("Customer"), field: "customer", width: 130, grow: 2 },
  { title: t("Part number"), field: "part_number", width: 120, grow: 1 },
  { title: t("Drawing number"), field: "drawing_number", width: 130, grow: 1 },
  { title: t("Document number"), field: "number", width: 140, grow: 1 },
  { title: t("Revision|document"), field: "revision", width: 76 },
];

function Logo({ file }: { file: string }): VNode {
  const { picture, error } = usePicture("document", { file });
  return picture ? <img class="company-logo" src={picture.url} alt={t("Logo")} /> : <span class="bad">{error}</span>;
}

/** Edits what heads each document. */
export function TitleBlock(): VNode {
  const project = useProject();
  const logo = text(project.editor.entry("document")?.logo);
  const chooser = useRef<HTMLInputElement>(null);
  const { run, busy, error } = useAction();
  const setLogo = (value: string | null): void => project.editor.write([{ path: "document", field: "logo", value }]);
  async function store(file: File): Promise<void> {
    if (!headerOf(new Uint8Array(await file.arrayBuffer()))?.type.startsWith("image/")) {
      throw new Refusal({ status: 400, detail: t("A logo is a PNG or a JPEG.") });
    }
    URL.revokeObjectURL((await pictureOf(file, 1)).url); // It refuses one that is damaged or too large.
    setLogo(await storeFile(project, file.name, file));
  }
  function onChosen({ currentTarget: input }: TargetedEvent<HTMLInputElement>): void {
    const file = input.files?.[0];
    input.value = "";
    if (file) void run(() => store(file));
  }
  return (
    <Section title={t("Title block")} lead={t("It heads the report and the operation sheet.")}>
      <Grid label={t("Title block")} rows={["document"]} columns={columns} />
      <div class="buttons logo-tools">
        {logo && <Logo file={logo} />}
        <input ref={chooser} type="file" accept="image/png,image/jpeg" aria-label={t("Logo")} hidden onChange={onChosen} />
        <button type="button" disabled={project.readOnly || busy} onClick={() => chooser.current?.click()}>
          {logo ? t("Replace the logo") : t("Choose a logo")}
        </button>
        {logo && (
          <button type="button" disabled={project.readOnly} onClick={() => setLogo(null)}>
            {t("Remove the logo")}
          </button>
        )}
      </div>
      <Failure error={error} />
    </Section>
  );
}
