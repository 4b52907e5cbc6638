import type { VNode } from "preact";
import { t, words } from "../../language/language";
import { useProject } from "../../state/project";
import { choice } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { defaulted, generalClasses, name, note, standard } from "../../ui/grid/sharedColumns";
import { Page, Section } from "../../ui/Page";
import { useProvider } from "../account/provider";
import { ApprovalRule } from "./ApprovalRule";
import { Archive } from "./Archive";
import { Groups } from "./Groups";
import { Members } from "./Members";

export function Settings(): VNode {
  const project = useProject();
  const provider = useProvider();
  return (
    <Page title={t("Settings")}>
      <Section title={t("Project")} lead={t("The units cannot change once there are sizes.")}>
        <Grid
          label={t("Project")}
          rows={["project"]}
          columns={[
            name,
            { title: t("Units"), field: "units", width: 70, ...choice("mm", "in"), placeholder: () => words("mm") },
            { ...note, grow: 5 },
          ]}
        />
      </Section>
      <Section title={t("Defaults")} lead={t("For each entry that does not give its own.")}>
        <Grid
          label={t("Defaults")}
          rows={["defaults"]}
          columns={[
            ...Object.values(defaulted(project)),
            {
              title: t("General tolerance"),
              field: "general",
              width: 150,
              grow: 1,
              options: () => generalClasses,
              placeholder: () => t("none: a bare number is exact"),
            },
            { ...standard, placeholder: () => "ASME" },
          ]}
        />
      </Section>
      {!project.place && (
        <>
          <Members provider={provider} />
          <Groups provider={provider} />
          <ApprovalRule />
          <Archive />
        </>
      )}
    </Page>
  );
}
