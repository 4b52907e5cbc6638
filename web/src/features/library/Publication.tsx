import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { LibraryPublication, LibraryPublicationChange } from "../../api/types";
import { rich, t } from "../../language/language";
import { useProject } from "../../state/project";
import { ask } from "../../ui/confirm";
import { useAction } from "../../ui/form";
import { Failure, Notice, Page } from "../../ui/Page";
import { Difference } from "../history/Difference";
import { Impact, ImpactWarning } from "./Impact";
import { itemPath, titleOf } from "./items";
import { PublicationState } from "./Publications";
import { ReleaseButton } from "./Publish";
import { Revisions } from "./Revisions";
import { useImpact } from "./useImpact";

function Steps({ publication, revision }: { publication: LibraryPublication; revision: number }): VNode {
  const project = useProject();
  const { run, busy, error } = useAction();
  const { item, latest, withdrawn } = publication;
  const act = (verb: string): Promise<void> => run(() => project.teamAction("POST", `publications/${item}/${verb}`));
  async function withdraw(): Promise<void> {
    const agreed = await ask({
      title: t("Withdraw “{0}”?", titleOf(latest)),
      text: t("It then takes no new uses. The projects that use it keep it, and you can bring it back."),
      action: t("Withdraw"),
    });
    if (agreed) await act("withdraw");
  }
  return (
    <>
      <div class="inline">
        <ReleaseButton publication={publication} revision={revision} />
        <button type="button" disabled={busy} onClick={withdrawn ? () => act("restore") : withdraw}>
          {withdrawn ? t("Bring it back|item") : t("Withdraw")}
        </button>
      </div>
      <Failure error={error} />
    </>
  );
}

/** Shows an item that the project publishes: what has changed since its last revision, and what that would do to its users. */
export function Publication({ number }: { number: number }): VNode {
  const project = useProject();
  const query = { revision: project.revision };
  const { data, error, busy } = useDocument<LibraryPublicationChange>(project.api(`publications/${number}`, query));
  const impact = useImpact(data?.unreleased ? project.api(`publications/${number}/impact`, query) : null);
  const back = <a href={project.url("shared")}>{t("Shared parts")}</a>;
  if (!data) {
    return (
      <Page title={t("Published from here")} tools={back}>
        <Failure error={error} />
      </Page>
    );
  }
  return (
    <Page
      title={titleOf(data.latest)}
      lead={rich(
        "Its latest revision in the {0} is {1}. {2, plural, =0 {No project uses it.} one {# project uses it.} other {# projects use it.}}",
        <a href={`/${itemPath(data)}`}>{t("library|in")}</a>,
        data.latest.label,
        data.user_count,
      )}
      tools={
        <>
          <PublicationState publication={data} />
          {back}
        </>
      }
    >
      <Failure error={error} />
      {data.missing && (
        <Notice kind="warning">
          {t("The main line no longer has it in a form that can be published. Its revisions stay in the library.")}
        </Notice>
      )}
      <ImpactWarning impact={impact.data} />
      {data.may_publish && <Steps publication={data} revision={data.revision} />}
      {data.unreleased && (
        <>
          <div class="stack" data-stale={busy}>
            <Difference difference={data} />
          </div>
          <Impact loaded={impact} />
        </>
      )}
      <Revisions item={data} revisions={data.revisions} />
    </Page>
  );
}
