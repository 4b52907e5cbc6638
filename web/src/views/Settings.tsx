import type { VNode } from "preact";
import { choice } from "../grid/column";
import { Grid } from "../grid/Grid";
import { useSubmit } from "../parts/form";
import { Failure, Page, Section } from "../parts/Page";
import { request } from "../state/api";
import { useProject } from "../state/project";
import { Members } from "../team/Members";
import { defaulted, name, note } from "./columns";

export function Settings(): VNode {
  const project = useProject();
  const { onSubmit, busy, error } = useSubmit(async (_, data) => {
    const file = data.get("file");
    if (!(file instanceof File)) return;
    await request("PUT", project.api("model", { base: project.revision, reason: `Loaded ${file.name}` }), file, {
      "Content-Type": "application/yaml",
    });
  });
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
      <Section title="Model file" lead="Loading a file records how it differs from the project, as one change.">
        <form class="inline" onSubmit={onSubmit}>
          <a class="button" href={`/api/v1/${project.api("model", { format: "yaml" })}`} download={`${project.id}.yaml`}>
            Download
          </a>
          <input name="file" type="file" aria-label="Model file" required accept=".yaml,.yml,.json" />
          <button type="submit" disabled={busy || project.readOnly}>
            Load
          </button>
        </form>
        <Failure error={error} />
      </Section>
      {!project.place && <Members />}
    </Page>
  );
}
