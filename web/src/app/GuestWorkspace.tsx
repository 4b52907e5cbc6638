import { untracked } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { GuestInvitation } from "../api/types";
import { Threads } from "../features/comments/Comments";
import { isOffered } from "../features/feature";
import { GuestBar } from "../features/guest/GuestBar";
import { features, sections } from "../features/registry";
import { day, when } from "../figures/format";
import { language, t } from "../language/language";
import { errorOf } from "../language/server";
import { nameOf, withId } from "../state/names";
import { Project, ProjectContext, useProject } from "../state/project";
import { go } from "../state/router";
import { ManualPage } from "../ui/ManualLink";
import { Failure, Notice, Page, Section } from "../ui/Page";
import { entryName } from "../ui/record";
import { Fold } from "./Aside";
import { Summary } from "./Bar";
import { Navigation } from "./Navigation";
import { isPanelFolded } from "./panel";

/** A guest has no socket, so the page asks this often, in milliseconds, for answers and for changes of the invitation. */
const pause = 10_000;

function GuestBanner({ invitation: { baseline, from, until, closed } }: { invitation: GuestInvitation }): VNode {
  const project = useProject();
  return (
    <aside class="banner" aria-label={t("What is open")}>
      <b>{t("Baseline {0}", baseline.name)}</b>
      <span class="quiet">
        {closed ? t("{0} has shared it with you, to read.", from) : t("{0} has shared it with you, to read and comment on.", from)}{" "}
        {until && t("Last day: {0}", day(until))}
      </span>
      <span class="spacer" />
      <a href={`/api/v1/${project.api("report", { format: "pdf", lang: language })}`} download>
        {t("Download the report")}
      </a>
    </aside>
  );
}

function About({ invitation: { baseline } }: { invitation: GuestInvitation }): VNode {
  const { note, author, time, version, released, waiver, no_waiver } = baseline;
  return (
    <Section title={t("Baseline {0}", baseline.name)}>
      {note && <p class="prose">{note}</p>}
      <p class="quiet">
        {t("Made by {0}, {1}", author, when(time))}
        <br />
        {released ? t("Released by {0}, {1}", released.author, when(released.time)) : t("It has not been released.")}
        <br />
        {t("Solved with tolchain {0}", version)}
      </p>
      {waiver && <p class="prose">{t("Waiver: {0}", waiver)}</p>}
      {no_waiver && <p class="bad">{t("It does not pass, and has no waiver.")}</p>}
    </Section>
  );
}

/** Shows the comments on the entry that is selected or open, or else those on the whole. The screen of comments has them all. */
function GuestAside({ invitation, view: [route, id] }: { invitation: GuestInvitation; view: string[] }): VNode {
  const project = useProject();
  const folded = isPanelFolded();
  const entry = project.selected || (route === "requirements" && id ? `requirements/${id}` : "project");
  const title = entry === "project" ? t("Comments") : withId(nameOf(project.model, entry), entryName(entry));
  return (
    <aside class={folded ? "feed folded" : "feed"} aria-label={t("Comments")}>
      <Fold waiting={0} />
      {!folded && <About invitation={invitation} />}
      {!folded && route !== "comments" && (
        <Section title={title}>
          <Threads key={entry} entry={entry} />
          {project.takesComments && (
            <p class="quiet">
              {t("Select a row in any table to comment on it. The project's team reads your comments, and no other guest does.")}
            </p>
          )}
        </Section>
      )}
    </aside>
  );
}

function Screen({ view, replaced }: { view: string[]; replaced: boolean }): VNode {
  const project = useProject();
  const { loaded, invitation } = project;
  const [route = "", ...segments] = view;
  const current = features.find((feature) => feature.route === route && isOffered(feature, project));
  useLayoutEffect(() => project.select(""), [project, view.join("/")]);
  return (
    <div class="workspace">
      <ManualPage.Provider value={current?.manual ?? ""}>
        <GuestBar>
          <b class="title" title={project.name}>
            {project.name}
          </b>
          {loaded && <Summary />}
        </GuestBar>
      </ManualPage.Provider>
      {invitation && <GuestBanner invitation={invitation} />}
      {loaded && <Navigation current={route} />}
      <main>
        <Failure error={project.fault || errorOf(project.standing)} />
        {replaced && (
          <Notice kind="warning">{t("You have been given another baseline, {0}, which is now shown.", invitation?.baseline.name)}</Notice>
        )}
        {loaded && (current?.draw(segments) ?? <Page title={t("No such view")} lead={t("Choose one on the left.")} />)}
      </main>
      {loaded && invitation && <GuestAside invitation={invitation} view={view} />}
    </div>
  );
}

/** Shows a guest the one baseline of a project that they have been given, and follows when that becomes another. */
export function GuestWorkspace({ id, author, view }: { id: string; author: string; view: string[] }): VNode | null {
  const [round, setRound] = useState(0);
  // The server chooses the baseline, so the place needs no number.
  const project = useMemo(
    () => untracked(() => new Project(encodeURIComponent(id), author, sections, { kind: "shared", number: 0 })),
    [round],
  );
  useEffect(() => {
    const look = (): void => void project.loadTeam();
    const timer = setInterval(look, pause);
    addEventListener("focus", look);
    look();
    return () => {
      clearInterval(timer);
      removeEventListener("focus", look);
    };
  }, [project]);
  const { gone, loaded, revision, invitation } = project;
  const outdated = loaded && invitation?.baseline.revision !== revision;
  useLayoutEffect(() => {
    if (gone) go("/shared", true);
    else if (outdated) setRound(round + 1);
  }, [gone, outdated]);
  if (gone || outdated) return null;
  return (
    <ProjectContext.Provider value={project}>
      <Screen key={round} view={view} replaced={round > 0} />
    </ProjectContext.Provider>
  );
}
