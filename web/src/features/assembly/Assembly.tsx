import type { VNode } from "preact";
import { t, words } from "../../language/language";
import { useProject } from "../../state/project";
import { type Column, choice } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { dimensionIds, direction as directionColumn, directions, ends, id, name, surfaceColumns } from "../../ui/grid/sharedColumns";
import { Page, Section, Tabs } from "../../ui/Page";
import { Views } from "./Views";

const numberColumns: Column[] = [
  { title: t("Part number"), field: "number", width: 110 },
  { title: t("Revision|document"), field: "revision", width: 70 },
];

export function Assembly({ direction, graph }: { direction: string; graph: boolean }): VNode {
  const project = useProject();
  const diameter = { width: 90, grow: 1, ...dimensionIds(project), help: t("The dimension of the diameter, for a joint with clearance") };
  return (
    <Page
      title={t("Assembly")}
      tools={
        <Tabs
          label={t("Direction")}
          current={words(direction)}
          tabs={directions.map((key) => [words(key), project.url("assembly", key, ...(graph ? ["graph"] : []))])}
        />
      }
    >
      <Views key={direction} direction={direction} graph={graph} />
      <Section title={t("Joints")} lead={t("Two surfaces in contact. With a hole and a pin, the joint has clearance.")}>
        <Grid
          label={t("Joints")}
          rows={project.editor.paths("joints")}
          columns={[
            id,
            ...ends(project),
            { ...directionColumn, placeholder: () => t("all") },
            { title: t("Hole"), field: "hole", pair: "pin", ...diameter },
            { title: t("Pin"), field: "pin", pair: "hole", ...diameter },
            {
              title: t("Pushed"),
              field: "pushed",
              width: 76,
              ...choice("+x", "-x", "+y", "-y", "+z", "-z"),
              placeholder: ({ hole }) => (hole ? t("floats") : ""),
              help: t("The way that To is pressed; or an angle from x towards y, such as 30°"),
            },
          ]}
          adds={{ section: "joints", noun: "joint", prefix: "j", complete: ({ from, to }) => Boolean(from && to) }}
        />
      </Section>
      <Section title={t("Parts")} lead={t("A part needs an entry only for its name, or for a process plan.")}>
        <Grid
          label={t("Parts")}
          rows={project.editor.paths("parts")}
          columns={[id, name, ...numberColumns, ...surfaceColumns]}
          adds={{ section: "parts", noun: "part", prefix: "p", complete: (fields) => Boolean(fields.id) }}
        />
      </Section>
    </Page>
  );
}
