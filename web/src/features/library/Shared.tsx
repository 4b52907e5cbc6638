import type { VNode } from "preact";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { Page } from "../../ui/Page";
import { Items } from "./Catalogue";
import { itemPath } from "./items";
import { NewUse, Update } from "./PinPreview";
import { Pins } from "./Pins";
import { Publication } from "./Publication";
import { Publications } from "./Publications";

function Chooser(): VNode {
  const project = useProject();
  return (
    <Page title={t("Add from the library")} tools={<a href={project.url("shared")}>{t("Shared parts")}</a>}>
      <Items
        action={(item) =>
          item.project !== project.id && (
            <a class="button" href={`${project.url("shared")}/${itemPath(item)}`}>
              {t("Use…")}
            </a>
          )
        }
      />
    </Page>
  );
}

/** Shows what a project uses from the library and what it publishes, or one step of either. */
export function Shared({ segments }: { segments: string[] }): VNode {
  const project = useProject();
  const [view, id, item] = segments;
  const key = segments.join("/");
  if (view === "library") return id && item ? <NewUse key={key} project={id} item={Number(item)} /> : <Chooser />;
  if (view === "pins" && id) return <Update key={key} id={id} />;
  if (view === "published" && id && !project.place) return <Publication key={key} number={Number(id)} />;
  return (
    <Page
      title={t("Shared parts")}
      lead={t(
        "Parts, methods and materials that projects share. A project uses one at a pinned revision, which changes only if it agrees.",
      )}
    >
      <Pins />
      {!project.place && <Publications />}
    </Page>
  );
}
