import type { VNode } from "preact";
import { user } from "../../api/client";
import { useDocument, useRefresh } from "../../api/load";
import type { GatewayListedProject, GatewayProjectList, Standing } from "../../api/types";
import { conditionKey, when } from "../../figures/format";
import { wornYield } from "../../figures/worn";
import { t, words } from "../../language/language";
import { errorOf, translateServerMessage } from "../../language/server";
import { parameter } from "../../state/router";
import { Badge } from "../../ui/Badge";
import { Rejects } from "../../ui/Figure";
import { Failure, Page } from "../../ui/Page";
import { TopBar } from "../../ui/TopBar";
import { People } from "../account/People";
import { ruleAndOthers, shownVerdict, subjectOf } from "../overview/cause";
import { sections } from "../registry";
import { Needs, useNeeds } from "./Needs";
import { focusNewProject, NewProject } from "./NewProject";

/** A longer list than this may push the form for a new project out of view. */
const mostAboveForm = 5;

function Why({ project, results }: { project: string; results: Standing }): VNode | null {
  const { cause } = results;
  if (!cause) return results.error ? <span class="quiet">{errorOf(results)}</span> : null;
  const path = ["/projects", project, ...sections.segmentsOf(cause.path).map(encodeURIComponent)].join("/");
  const view = cause.condition ? conditionKey(cause.condition) : cause.view;
  return (
    <span>
      <a href={view ? `${path}?view=${view}` : path}>{subjectOf(cause)}</a>
      <small>{ruleAndOthers(cause, results)}</small>
    </span>
  );
}

/** Shows the reject rate of the view that fails, since the rate as drawn would seem to contradict the verdict. */
function Rate({ results: { verdict, unlimited, cause, refining, yield: total } }: { results: Standing }): VNode | null {
  if (verdict === "error" || unlimited) return null;
  const failing = cause?.view && (cause.view === "made" ? total?.made : wornYield(total));
  return (
    <>
      <Rejects prediction={failing ?? total ?? undefined} refining={refining} />
      {failing && <small>{cause?.view === "made" ? t("as made") : t("worn")}</small>}
    </>
  );
}

function Row({ id, name, revision, author, time, results, damage, damage_coded, role, stage }: GatewayListedProject): VNode {
  const current = results?.revision === revision && !damage ? results : undefined;
  return (
    <tr>
      <td class="wrap">
        <a href={`/projects/${id}`}>{name || id}</a>
        {name && <small>{id}</small>}
      </td>
      <td class="wrap">
        <div class="verdict">
          <Badge verdict={damage ? "error" : current && shownVerdict(current.verdict, current)} unsure={current?.refining} />
          {current ? <Why project={id} results={current} /> : <span class="quiet">{translateServerMessage(damage, damage_coded)}</span>}
        </div>
      </td>
      <td class="right">{current && <Rate results={current} />}</td>
      <td class="quiet">{words(stage)}</td>
      <td class="quiet">{words(role)}</td>
      <td class="right quiet">
        {when(time)}
        <small>{author}</small>
      </td>
    </tr>
  );
}

function List({ projects }: { projects: GatewayListedProject[] }): VNode | null {
  if (projects.length === 0) return null;
  return (
    <table class="list projects">
      <thead>
        <tr>
          <th>{t("Project")}</th>
          <th>{t("Verdict")}</th>
          <th class="right">{t("Rejects")}</th>
          <th>{t("Stage")}</th>
          <th>{t("Your role")}</th>
          <th class="right">{t("Last change")}</th>
        </tr>
      </thead>
      <tbody>
        {projects.map((summary) => (
          <Row key={summary.id} {...summary} />
        ))}
      </tbody>
    </table>
  );
}

export function Projects(): VNode {
  return parameter("archived") === null ? <Current /> : <Archived />;
}

function Archived(): VNode {
  const { data, error } = useDocument<GatewayProjectList>("projects?archived=true");
  return (
    <>
      <TopBar />
      <main class="narrow">
        <Page
          title={t("Archived projects")}
          lead={t("They can be read, and take no edits. An owner can open one and bring it back.")}
          tools={<a href="/">{t("Current projects")}</a>}
        >
          <Failure error={error} />
          {data?.projects.length === 0 && <p class="empty">{t("None of your projects is archived.")}</p>}
          <List projects={data?.projects ?? []} />
        </Page>
      </main>
    </>
  );
}

function Current(): VNode {
  const list = useDocument<GatewayProjectList>("projects");
  const archived = useDocument<GatewayProjectList>("projects?archived=true").data?.projects.length;
  const { data, error } = list;
  const needs = useNeeds(data);
  const solving = data?.projects.some(({ results, revision }) => results?.revision !== revision || results.refining);
  useRefresh(list, solving ? 700 : 10_000);
  return (
    <>
      <TopBar />
      <main class="narrow">
        <Page
          title={t("Projects")}
          tools={
            <div class="buttons end">
              {Boolean(archived) && <a href="/?archived">{t("Archived: {0}", archived)}</a>}
              {(data?.projects.length ?? 0) > mostAboveForm && (
                <button type="button" onClick={focusNewProject}>
                  {t("New project")}
                </button>
              )}
            </div>
          }
        >
          <Needs needs={needs} />
          <Failure error={error} />
          {data?.projects.length === 0 && (
            <p class="empty">{t("You are in no project yet. Start one below, or ask the owner of one to add you.")}</p>
          )}
          <List projects={data?.projects ?? []} />
          <NewProject />
          {user.value?.owner && <People />}
        </Page>
      </main>
    </>
  );
}
