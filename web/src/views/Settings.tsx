import type { VNode } from "preact";
import { choice } from "../grid/column";
import { Grid } from "../grid/Grid";
import { Page, Section } from "../parts/Page";
import { useProject } from "../state/project";
import { Members } from "../team/Members";
import { defaulted, name, note } from "./columns";

export function Settings(): VNode {
  const project = useProject();
  return (
    <Page title="Settings">
      <Section title="Project" lead="The units cannot change once there are sizes.">
        <Grid
          label="Project"
          rows={["project"]}
          columns={[
            name,
            { title: "Units", field: "units", width: 70, ...choice("mm", "in"), placeholder: () => "mm" },
            { ...note, grow: 5 },
          ]}
        />
      </Section>
      <Section title="Defaults" lead="For each entry that does not give its own.">
        <Grid
          label="Defaults"
          rows={["defaults"]}
          columns={[
            ...Object.values(defaulted(project)),
            {
              title: "General tolerance",
              field: "general",
              width: 150,
              grow: 1,
              options: () => [..."fmcv"].map((grade) => `ISO 2768-${grade}`),
              placeholder: () => "none: a bare number is exact",
            },
          ]}
        />
      </Section>
      {!project.place && <Members />}
    </Page>
  );
}
