import type { GatewayListedProject } from "../../api/types";
import { isOffered, urlOf } from "../../features/feature";
import { features, groups } from "../../features/registry";
import { capital, text } from "../../figures/format";
import { language, switchLanguage, t, words } from "../../language/language";
import { split } from "../../state/model";
import type { Project } from "../../state/project";
import { go } from "../../state/router";
import { manualUrl } from "../../ui/ManualLink";
import { isPanelFolded, togglePanel } from "../panel";
import { revealRow } from "./reveal";
import type { Searchable } from "./search";

export interface Command extends Searchable {
  /** The key stays the same when the list is made again. */
  key: string;
  run: () => void;
}

function screens(project: Project): Command[] {
  return groups.flatMap((group) =>
    group.features
      .filter((feature) => isOffered(feature, project))
      .map((feature) => ({
        key: `screen ${feature.route}`,
        title: feature.title,
        kind: t("Screen"),
        synonyms: `${feature.route} ${group.title ?? ""}`,
        run: () => go(urlOf(feature, project)),
      })),
  );
}

function actions(project: Project): Command[] {
  const kind = t("Action");
  const reversals = (["undo", "redo"] as const).flatMap((direction) => {
    const step = project.mayRecord ? project.editor.history.next(direction) : undefined;
    if (step === undefined) return [];
    const title = `${direction === "undo" ? t("Undo") : t("Redo")}: ${step}`;
    return { key: direction, title, kind, synonyms: direction, run: () => project.editor.reverse(direction) };
  });
  const title = isPanelFolded() ? t("Show the side panel") : t("Hide the side panel");
  return [...reversals, { key: "panel", title, kind, synonyms: t("Activity"), run: togglePanel }];
}

function documents(project: Project): Command[] {
  const exported = (route: string, format: string, title: string): Command => ({
    key: `export ${route} ${format}`,
    title,
    id: format.toUpperCase(),
    kind: t("Export"),
    synonyms: route,
    run: () => {
      const file = route === "model" ? `${project.id}.yaml` : "";
      follow(`/api/v1/${project.api(route, { format, lang: language })}`, format === "html" ? undefined : file);
    },
  });
  const hasPlan = project.model.ids("processes").length > 0;
  return [
    exported("report", "html", t("Open the report")),
    exported("report", "pdf", t("Download the report")),
    ...(hasPlan ? ["pdf", "xlsx"] : []).map((format) => exported("operations", format, t("Download the operation sheet"))),
    exported("workbook", "xlsx", t("Download the workbook")),
    exported("model", "yaml", t("Download the model file")),
  ];
}

/** Opens an address in a new tab or, if a file is named, downloads it. With an empty name, the server chooses one. */
function follow(href: string, file?: string): void {
  const link = document.createElement("a");
  link.href = href;
  if (file === undefined) link.target = "_blank";
  else link.download = file;
  link.click();
}

/** Returns the path of each section that has a screen, with those that entries hold, such as the cuts of each plan. */
function sectionPaths({ model }: Project): string[] {
  return features
    .flatMap((feature) => feature.sections ?? [])
    .flatMap(({ name, single, holds = [] }) => {
      if (single) return holds.map((held) => `${name}/${held}`);
      return [name, ...holds.flatMap((held) => model.ids(name).map((id) => `${name}/${id}/${held}`))];
    });
}

/** Returns the ids of a section as its table lists them. A part needs no entry of its own, and those that have one come first. */
export function rowIds({ model }: Project, section: string): string[] {
  return section === "parts" ? [...new Set([...model.ids(section), ...model.parts()])] : model.ids(section);
}

function entries(project: Project): Command[] {
  const { model } = project;
  return sectionPaths(project).flatMap((section) => {
    const [holder, name] = split(section);
    const kind = capital(words(name));
    const prefix = holder.includes("/") ? `${split(holder)[1]}.` : "";
    const fields = model.section(section);
    return rowIds(project, section).map((id, place) => {
      const path = `${section}/${id}`;
      const title = text(fields.get(id)?.name);
      const run = (): void => {
        go(project.entryUrl(path));
        revealRow(path, place);
      };
      return { key: path, title: title || prefix + id, id: title ? prefix + id : undefined, kind, run };
    });
  });
}

/** Returns what can be done in an open project, and each entry of its model. */
export function projectCommands(project: Project): Command[] {
  return project.loaded ? [...screens(project), ...actions(project), ...documents(project), ...entries(project)] : [];
}

/** Returns what can be done on every page. */
export function generalCommands(projects: GatewayListedProject[]): Command[] {
  const [other, title] = language === "ru" ? (["en", "English"] as const) : (["ru", "Русский"] as const);
  return [
    ...projects.map(({ id, name }) => ({
      key: `project ${id}`,
      title: name || id,
      id: name ? id : undefined,
      kind: t("Project"),
      run: () => go(`/projects/${id}`),
    })),
    { key: "projects", title: t("All projects"), kind: t("Screen"), synonyms: t("New project"), run: () => go("/") },
    { key: "search", title: t("Search all projects"), kind: t("Screen"), run: () => go("/search") },
    { key: "library", title: t("Library|link"), kind: t("Screen"), run: () => go("/library") },
    { key: "account", title: t("Your account"), kind: t("Screen"), run: () => go("/account") },
    { key: "language", title, kind: t("Language"), synonyms: "language язык russian английский", run: () => switchLanguage(other) },
  ];
}

/** Returns the ways into the manual, from a screen that this page of it explains. */
export function manualCommands(page: string): Command[] {
  const shared = { kind: t("Manual|link"), synonyms: "help manual справка помощь" };
  return [
    { ...shared, key: "manual", title: t("The manual on this screen"), run: () => follow(manualUrl(page)) },
    { ...shared, key: "manual contents", title: t("Contents of the manual"), run: () => follow(manualUrl("")) },
  ];
}
