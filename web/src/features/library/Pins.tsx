import type { VNode } from "preact";
import { type Reloadable, useDocument } from "../../api/load";
import type { LibraryPin, LibraryPinList } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { ask } from "../../ui/confirm";
import { Entry } from "../../ui/Entry";
import { useAction } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";
import { itemPath, kindTitles, titleOf } from "./items";
import { usePinWrite } from "./pinWrite";

/** Loads the pins of what is open. A release elsewhere shows as a change of the main line, since it opens a proposal there. */
export function usePins(): Reloadable<LibraryPinList> {
  const project = useProject();
  const revision: Record<string, number> = project.frozen ? {} : { revision: project.revision };
  return useDocument<LibraryPinList>(project.api("pins", { ...revision, main: project.main.revision }));
}

function State({ pin: { state, latest, withdrawn, proposal, altered } }: { pin: LibraryPin }): VNode {
  const project = useProject();
  if (state === "unknown") {
    return (
      <>
        <span class="badge none">{t("Not in this library")}</span>
        <small>{t("This server has published no such revision, so it gets no updates.")}</small>
      </>
    );
  }
  return (
    <>
      {altered && <span class="badge fail">{t("Altered here")}</span>}{" "}
      {state === "outdated" && <span class="badge error">{t("Revision {0} is out", latest?.label)}</span>}
      {state === "current" && !altered && t("Up to date")} {withdrawn && <span class="badge none">{t("Withdrawn|item")}</span>}
      {altered && <small>{t("Its entries differ from what was published. Take the revision again, or detach it.")}</small>}
      {state === "outdated" && <small class="clamped">{latest?.note}</small>}
      {proposal && <a href={project.main.url("proposals", String(proposal), "review")}>{t("Review proposal {0}", proposal)}</a>}
    </>
  );
}

function Row({ pin, onDetach }: { pin: LibraryPin; onDetach: () => void }): VNode {
  const project = useProject();
  const { pinned } = pin;
  return (
    <tr>
      <td class="wrap">
        <a href={project.entryUrl(pin.entry)}>
          <Entry path={pin.entry} />
        </a>
        <small>{kindTitles[pin.kind]}</small>
      </td>
      <td class="wrap">
        {pinned ? <a href={`/${itemPath(pin, pin.label)}`}>{titleOf(pinned)}</a> : text(project.model.get(`pins/${pin.pin}`)?.name)}
        <small>{pinned?.project_name || pin.project}</small>
      </td>
      <td class="strong">{pin.label}</td>
      <td class="wrap">
        <State pin={pin} />
      </td>
      <td>
        {!project.readOnly && (
          <div class="buttons library-actions">
            {pin.state !== "unknown" && (pin.state === "outdated" || pin.altered) && (
              <a class="button" href={project.url("shared", "pins", pin.pin)}>
                {t("Update…")}
              </a>
            )}
            <button type="button" aria-haspopup="dialog" onClick={onDetach}>
              {t("Detach…")}
            </button>
          </div>
        )}
      </td>
    </tr>
  );
}

/** Lists the items of the library that a project uses. */
export function Pins(): VNode {
  const project = useProject();
  const { data, error, busy } = usePins();
  const write = usePinWrite();
  const detaching = useAction();
  async function detach({ pin, entry, may_change }: LibraryPin, base: number): Promise<void> {
    const name = nameOrId(project.model, entry);
    const agreed = await ask({
      title: t("Detach {0}?", name),
      text: t(
        "Its entries stay, and become this project's own to edit or remove. It gets no more revisions, and its owner no longer sees the effect here.",
      ),
      action: may_change ? t("Detach") : t("Start a proposal"),
    });
    const proposal = may_change ? undefined : t("Detach {0}", name);
    if (agreed) await detaching.run(() => write({ method: "DELETE", path: `pins/${encodeURIComponent(pin)}`, base, proposal }));
  }
  return (
    <Section
      title={t("Used here")}
      tools={
        !project.readOnly && (
          <a class="button" href={project.url("shared", "library")}>
            {t("Add from the library")}
          </a>
        )
      }
    >
      <Failure error={error || detaching.error} />
      {data?.pins.length === 0 && <p class="empty">{t("This project uses nothing from the library.")}</p>}
      {data && data.pins.length > 0 && (
        <table class="list" data-stale={busy}>
          <thead>
            <tr>
              <th>{t("In this project")}</th>
              <th>{t("In the library")}</th>
              <th>{t("Revision|item")}</th>
              <th>{t("State")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {data.pins.map((pin) => (
              <Row key={pin.pin} pin={pin} onDetach={() => detach(pin, data.revision)} />
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}
