import type { VNode } from "preact";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { additionsOf } from "../../state/write";
import { Page, Tabs } from "../../ui/Page";
import { Chooser } from "./Chooser";
import { ExampleFile } from "./ExampleFile";
import { Inspection } from "./Inspection";
import { Layouts } from "./Layouts";
import { ModelFile } from "./ModelFile";
import { Stackup } from "./Stackup";
import { upload } from "./upload";

const tabs = [
  ["stackup", t("Stack-up sheet"), t("Each row becomes a dimension, and their sum a requirement."), ".csv,.tsv,.txt,.xlsx,.xls,.ods"],
  [
    "measurements",
    t("Measurements"),
    t("A sheet, QIF results or Q-DAS DFQ. Characteristics are matched to dimensions and cuts by name."),
    ".csv,.tsv,.txt,.xlsx,.xls,.ods,.qif,.xml,.dfq",
  ],
  ["model", t("Model file"), t("How the file differs from the project is recorded as one change."), ".yaml,.yml,.json"],
  ["layouts", t("Remembered layouts"), t("A file with the same headings is read as it was corrected. Remove a row to forget it.")],
];

export function Import({ tab: asked = "stackup" }: { tab?: string }): VNode {
  const project = useProject();
  const tab = project.readOnly ? "measurements" : asked; // An inspector imports nothing else.
  const given = upload.value;
  const [, title = "", lead, accept = ""] = tabs.find(([key]) => key === tab) ?? [];
  return (
    <Page
      title={t("Import")}
      lead={lead}
      tools={
        !project.readOnly && (
          <Tabs
            label={t("Kind of file")}
            current={title}
            tabs={tabs.map(([key = "", label = ""]) => [label, project.url("import", key)])}
          />
        )
      }
    >
      {tab === "layouts" ? (
        <Layouts />
      ) : (
        <Chooser prompt={t("Drop a file here, or copy cells in a spreadsheet and paste them.")} accept={accept} />
      )}
      {!given && (tab === "stackup" || tab === "measurements") && (
        <div class="offers">
          <span class="quiet">{t("See how a file is read before anything is stored:")}</span>
          <ExampleFile name={tab === "stackup" ? "end-play.csv" : "collar.csv"} title={t("Show an example")} />
        </div>
      )}
      {given && tab === "model" && <ModelFile key={given} given={given} />}
      {given && tab === "measurements" && <Inspection key={given} given={given} />}
      {given && tab === "stackup" && (
        <Stackup
          key={given}
          given={given}
          route={`${project.route}/sheets`}
          action={t("Add to the project")}
          take={({ requirement }, patch) => {
            project.editor.write(additionsOf(patch), project.revision, t("Imported {0}", given.name || t("pasted cells")));
            upload.value = undefined;
            go(project.entryUrl(`requirements/${requirement}`));
          }}
        />
      )}
    </Page>
  );
}
