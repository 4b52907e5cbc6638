import { untracked } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import { isOffered } from "../features/feature";
import { importTab, isStepFile, upload, useDrop } from "../features/import/upload";
import { features, sections } from "../features/registry";
import { t } from "../language/language";
import { errorOf } from "../language/server";
import { type Place, Project, ProjectContext, useProject } from "../state/project";
import { go } from "../state/router";
import { ManualPage } from "../ui/ManualLink";
import { Failure, Notice, Page } from "../ui/Page";
import { Aside } from "./Aside";
import { Banner } from "./Banner";
import { Bar } from "./Bar";
import { Navigation } from "./Navigation";
import { Palette } from "./palette/Palette";
import { Tray } from "./Tray";

/** The screens that are loaded on demand are fetched this long after the project, in milliseconds, so as not to delay it. */
const preloadDelay = 1000;

function Faults(): VNode {
  const project = useProject();
  return (
    <>
      <Failure error={project.fault || project.main.fault} />
      <Failure error={errorOf(project.standing)} />
      {project.trouble && (
        <Notice kind="error">
          {t(
            "The server cannot store changes just now: {0}. The figures may be behind. What you type is kept, and is sent when it can.",
            project.trouble,
          )}
        </Notice>
      )}
    </>
  );
}

/** Marks the figures as stale. It is a component of its own so that its children are not drawn again each time that changes. */
function StaleMarker({ children }: { children: ComponentChildren }): VNode {
  return (
    <div class="workspace" data-stale={useProject().stale}>
      {children}
    </div>
  );
}

function Screen({ view }: { view: string[] }): VNode {
  const project = useProject();
  const { loaded, live } = project;
  const [route = "", ...segments] = view;
  const current = features.find((feature) => feature.route === route && isOffered(feature, project));
  useDrop((given) => {
    if (!project.readOnly) go(isStepFile(given.name) ? project.url("cad") : project.url("import", importTab(given, view)));
    else if (project.mayRecord) go(project.url("import", "measurements"));
  });
  useLayoutEffect(() => {
    project.presence.visit(view.join("/") || "overview");
    project.select("");
  }, [project, view.join("/")]);
  useEffect(() => {
    if (!loaded || !live) return;
    const timer = setTimeout(() => {
      for (const feature of features) feature.preload?.();
    }, preloadDelay);
    return () => clearTimeout(timer);
  }, [loaded, live]);
  return (
    <ManualPage.Provider value={current?.manual ?? ""}>
      <StaleMarker>
        <Bar />
        <Banner />
        <Navigation current={route} />
        <main>
          <Faults />
          {loaded && (current?.draw(segments) ?? <Page title={t("No such view")} lead={t("Choose one on the left.")} />)}
        </main>
        <Tray />
        {loaded && <Aside />}
        <Palette />
      </StaleMarker>
    </ManualPage.Provider>
  );
}

function placeOf([kind, number]: string[]): Place | undefined {
  const known = kind === "proposals" || kind === "revisions" || kind === "baselines";
  return known && /^\d+$/.test(number ?? "") ? { kind, number: Number(number) } : undefined;
}

export function Workspace({ id, author, view }: { id: string; author: string; view: string[] }): VNode {
  const place = placeOf(view);
  const key = `${place?.kind} ${place?.number}`;
  const main = useMemo(() => untracked(() => new Project(encodeURIComponent(id), author, sections)), []);
  const project = useMemo(() => (place ? untracked(() => new Project(main.id, author, sections, place, main)) : main), [key]);
  useEffect(() => () => main.close(), []);
  useLayoutEffect(() => {
    // A chosen file is meant for the place where it was chosen, so it neither comes in here nor goes on from here.
    const forget = (): void => {
      upload.value = undefined;
    };
    if (upload.peek()?.address !== project.url()) forget();
    return forget;
  }, [project]);
  useEffect(() => {
    const listening = new AbortController();
    const undo = (event: KeyboardEvent): void => {
      const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
      if (!(event.ctrlKey || event.metaKey) || typing || !["KeyZ", "KeyY"].includes(event.code)) return;
      event.preventDefault();
      project.editor.reverse(event.shiftKey || event.code === "KeyY" ? "redo" : "undo");
    };
    addEventListener("keydown", undo, listening);
    return () => {
      listening.abort();
      if (project !== main) project.close();
    };
  }, [project]);
  return (
    <ProjectContext.Provider value={project}>
      <Screen key={key} view={view.slice(place ? 2 : 0)} />
    </ProjectContext.Provider>
  );
}
