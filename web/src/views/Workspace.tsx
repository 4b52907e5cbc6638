import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { count } from "../format";
import { Activity } from "../parts/Activity";
import { Avatar } from "../parts/Avatar";
import { Badge } from "../parts/Badge";
import { Rejects } from "../parts/Figure";
import { Notice, Page } from "../parts/Page";
import { TopBar } from "../parts/TopBar";
import { Tray } from "../parts/Tray";
import { Process } from "../process/Process";
import { Frames } from "../spatial/Frames";
import { Project, ProjectContext, useProject } from "../state/project";
import { Allocation } from "./Allocation";
import { Assembly } from "./Assembly";
import { Dimensions } from "./Dimensions";
import { History } from "./History";
import { Measurements } from "./Measurements";
import { Overview } from "./Overview";
import { Requirement } from "./Requirement";
import { Requirements } from "./Requirements";
import { Service } from "./Service";
import { Settings } from "./Settings";

const views: [segment: string, title: string, draw: (rest: string[]) => VNode][] = [
  ["", "Overview", () => <Overview />],
  ["requirements", "Requirements", ([id]) => (id ? <Requirement key={id} id={id} /> : <Requirements />)],
  ["dimensions", "Dimensions", ([tab]) => <Dimensions tab={tab} />],
  ["assembly", "Assembly", ([direction]) => <Assembly direction={direction ?? "x"} />],
  ["frames", "Frames", ([id]) => <Frames id={id} />],
  ["process", "Process", ([id]) => <Process id={id} />],
  ["measurements", "Measurements", () => <Measurements />],
  ["service", "Service", ([tab]) => <Service tab={tab} />],
  ["allocation", "Allocation", () => <Allocation />],
  ["history", "History", () => <History />],
  ["settings", "Settings", () => <Settings />],
];

function Status(): VNode {
  const project = useProject();
  const waiting = project.editor.outbox.waiting().length;
  const state = project.live ? (waiting ? "Saving…" : "Live") : `Reconnecting…${waiting ? ` ${count(waiting, "edit")} kept` : ""}`;
  return (
    <output class={project.live ? "status" : "status down"} aria-label="Connection">
      {state}
    </output>
  );
}

function Bar(): VNode {
  const project = useProject();
  const { standing, editor } = project;
  const people = new Map(project.others().map(({ name, at }) => [name, at]));
  const made = standing?.yield?.made;
  const judged = project.results.size + project.plans.size > 0;
  return (
    <TopBar>
      <b class="title">{project.name}</b>
      <span class="summary figures" data-testid="summary">
        {judged && <Badge verdict={standing?.verdict} />}
        {judged && standing?.verdict !== "error" && <Rejects prediction={standing?.yield ?? undefined} refining={standing?.refining} />}
        {made && standing?.verdict !== "error" && (
          <span>
            <span class="quiet">as made</span> <Rejects prediction={made} refining={made.refining} />
          </span>
        )}
      </span>
      <span class="spacer" />
      <ul class="people" aria-label="Who else is here">
        {[...people].slice(0, 6).map(([name, at]) => (
          <li key={name} title={`${name}: ${at.replaceAll("/", " › ")}`}>
            <Avatar name={name} />
            <span class={people.size > 2 ? "unseen" : undefined}>{name}</span>
          </li>
        ))}
        {people.size > 6 && <li>+{people.size - 6}</li>}
      </ul>
      <button type="button" class="flat" title="Ctrl+Z" disabled={editor.undoable.length === 0} onClick={() => editor.undo()}>
        Undo
      </button>
      <button type="button" class="flat" title="Ctrl+Shift+Z" disabled={editor.redoable.length === 0} onClick={() => editor.redo()}>
        Redo
      </button>
      <Status />
    </TopBar>
  );
}

function Screen({ view }: { view: string[] }): VNode {
  const project = useProject();
  const [first = "", ...rest] = view;
  const current = views.find(([segment]) => segment === first);
  useEffect(() => project.visit(view.join("/") || "overview"), [view.join("/")]);
  return (
    <div class="workspace" data-stale={project.stale}>
      <Bar />
      <nav class="side" aria-label="Views">
        {views.map(([segment, title]) => (
          <a key={segment} href={segment ? project.url(segment) : project.url()} aria-current={segment === first ? "page" : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <main>
        {project.fault && <Notice kind="error">{project.fault}</Notice>}
        {project.standing?.error && <Notice kind="error">{project.standing.error}</Notice>}
        {project.revision > 0 && (current?.[2](rest) ?? <Page title="No such view" lead="Choose one on the left." />)}
      </main>
      <aside aria-label="Activity" tabIndex={project.feed.items.length > 3 ? 0 : undefined}>
        <h2>Activity</h2>
        <Activity items={project.feed.items.slice(0, 40)} />
      </aside>
      <Tray />
    </div>
  );
}

export function Workspace({ id, author, view }: { id: string; author: string; view: string[] }): VNode {
  const [project] = useState(() => new Project(encodeURIComponent(id), author));
  useEffect(() => {
    const listening = new AbortController();
    const undo = (event: KeyboardEvent): void => {
      if (!(event.ctrlKey || event.metaKey) || event.target instanceof HTMLInputElement || !["KeyZ", "KeyY"].includes(event.code)) return;
      event.preventDefault();
      if (event.shiftKey || event.code === "KeyY") project.editor.redo();
      else project.editor.undo();
    };
    addEventListener("keydown", undo, listening);
    addEventListener("beforeunload", (event) => project.editor.outbox.waiting().length > 0 && event.preventDefault(), listening);
    return () => {
      listening.abort();
      project.close();
    };
  }, []);
  return (
    <ProjectContext.Provider value={project}>
      <Screen view={view} />
    </ProjectContext.Provider>
  );
}
