import type { VNode } from "preact";
import type { Fields, Value } from "../../api/types";
import { plain, text } from "../../figures/format";
import { usualMaterials } from "../../generated/model";
import { t, words } from "../../language/language";
import { split } from "../../state/model";
import { type Project, useProject } from "../../state/project";
import { type Column, choice } from "../../ui/grid/column";
import { entryView } from "../../ui/grid/entryView";
import { Grid } from "../../ui/grid/Grid";
import { id, note, size } from "../../ui/grid/sharedColumns";
import { Section } from "../../ui/Page";

/** Returns a figure of a material: the project's own, or else the usual one. */
function figureOf(project: Project, material: string, field: "expansion" | "modulus" | "poisson"): Value | undefined {
  return project.model.get(`materials/${material}`)?.[field] ?? usualMaterials.get(material)?.[field];
}

function inMillionths(value: Value | undefined): string {
  return value == null ? "" : Number.isFinite(Number(value)) ? plain(Number(value) * 1e6) : text(value);
}

/** An expansion is shown and typed in millionths, as handbooks give it. One that is typed with an exponent is taken as it is. */
const expansion: Column = {
  title: t("Expansion, 10⁻⁶/K"),
  field: "expansion",
  width: 140,
  right: true,
  get: inMillionths,
  set: (typed) => (/^[-−]?\d+([.,]\d+)?$/.test(typed) ? `${typed.replace(",", ".")}e-6` : typed || null),
};

function partOfSurfaces({ from, to }: Fields): string {
  const [part = ""] = text(from).split(".");
  return part && text(to).startsWith(`${part}.`) ? part : "";
}

function nameColumn(project: Project, title: string): Column {
  return { title, width: 136, grow: 1, ...entryView(project) };
}

/** Edits what each part is made of, and which part each size belongs to. */
export function Materials(): VNode {
  const project = useProject();
  const materials = [...new Set([...project.model.ids("materials"), ...usualMaterials.keys()])];
  const part: Column = { title: t("Part"), field: "part", width: 136, grow: 1, options: () => project.model.parts() };
  const loose = project.editor.paths("dimensions").filter((path) => !partOfSurfaces(project.editor.entry(path) ?? {}));
  const frames = project.editor.paths("frames");
  const usual = (field: "modulus" | "poisson", title: string): Column => ({
    title,
    field,
    width: 120,
    right: true,
    placeholder: (_, path) => text(usualMaterials.get(split(path)[1])?.[field]),
  });
  return (
    <>
      <Section title={t("Parts")} lead={t("Grey values are those of the material.")}>
        <Grid
          label={t("Materials of the parts")}
          rows={project.model.parts().map((each) => `parts/${each}`)}
          columns={[
            nameColumn(project, t("Part")),
            { title: t("Material"), field: "material", width: 160, grow: 1, ...choice(...materials), options: () => materials.map(words) },
            { ...expansion, placeholder: ({ material }) => inMillionths(figureOf(project, text(material), "expansion")) },
          ]}
        />
      </Section>
      {loose.length > 0 && (
        <Section
          title={t("Sizes")}
          lead={t("A size between two surfaces of one part belongs to it. Give each other length its part here.")}
        >
          <Grid label={t("Parts of the sizes")} rows={loose} columns={[nameColumn(project, t("Dimension")), size, part]} />
        </Section>
      )}
      {frames.length > 0 && (
        <Section title={t("Frames")} lead={t("The numbers that are typed into a frame's move grow with its part.")}>
          <Grid label={t("Parts of the frames")} rows={frames} columns={[nameColumn(project, t("Frame")), part]} />
        </Section>
      )}
      <Section
        title={t("The project's materials")}
        lead={t("The usual ones have round handbook figures. Add your own, or correct one under its id.")}
      >
        <Grid
          label={t("The project's materials")}
          rows={project.editor.paths("materials")}
          columns={[
            id,
            { ...expansion, placeholder: (_, path) => inMillionths(usualMaterials.get(split(path)[1])?.expansion) },
            usual("modulus", t("Modulus, GPa")),
            usual("poisson", t("Poisson's ratio")),
            note,
          ]}
          adds={{ section: "materials", noun: "material", prefix: "m", complete: (fields) => Boolean(fields.expansion ?? fields.modulus) }}
        />
      </Section>
    </>
  );
}
