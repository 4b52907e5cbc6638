import type { VNode } from "preact";
import { useRef } from "preact/hooks";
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
import { Backup } from "../account/Backup";
import { People } from "../account/People";
import { SharedLink } from "../guest/Shares";
import { ruleAndOthers, shownVerdict, subjectOf } from "../overview/cause";
import { Pager } from "../pieces/Paging";
import { sections } from "../registry";
import { isFiltered, ListFilters, SortingHeading, useListing } from "./Listing";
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
  const scope = [failing && (cause?.view === "made" ? t("as made") : t("worn")), total?.in_conditions && t("all conditions")].filter(
    Boolean,
  );
  return (
    <>
      <Rejects prediction={failing ?? total ?? undefined} refining={refining} />
      {scope.length > 0 && <small>{scope.join(", ")}</small>}
    </>
  );
}

function Row({ id, name, revision, author, time, results, damage, damage_coded, role, stage }: GatewayListedProject): VNode {
  const current = results?.revision === revision && !damage ? results : undefined;
  return (
    <tr>
      <td class="wrap">
        <a href={`/projects/${id}`}>{name || id}</a>
        {name && name !== id && <small>{id}</small>}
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

function Table({ projects }: { projects: GatewayListedProject[] }): VNode {
  return (
    <table class="list projects">
      <thead>
        <tr>
          <SortingHeading column="name">{t("Project")}</SortingHeading>
          <SortingHeading column="verdict">{t("Verdict")}</SortingHeading>
          <SortingHeading column="rejects" figures>
            {t("Rejects")}
          </SortingHeading>
          <SortingHeading column="stage">{t("Stage")}</SortingHeading>
          <SortingHeading column="role">{t("Your role")}</SortingHeading>
          <SortingHeading column="time" figures>
            {t("Last change")}
          </SortingHeading>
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

/** Shows one page. A list that is short enough to be taken in at a glance has no filters. */
function List({ list, none }: { list: GatewayProjectList | undefined; none: string }): VNode {
  const isLong = useRef(false); // The filters stay while a cleared one is answered, as they hold the focus.
  isLong.current ||= isFiltered() || (list?.total ?? 0) > mostAboveForm;
  return (
    <>
      {isLong.current && <ListFilters />}
      {list?.total === 0 && <p class="empty">{isLong.current ? t("No project passes these filters.") : none}</p>}
      {list && list.projects.length > 0 && <Table projects={list.projects} />}
      {list && <Pager total={list.total} />}
    </>
  );
}

export function Projects(): VNode {
  return parameter("archived") === null ? <Current /> : <Archived />;
}

function Archived(): VNode {
  const { data, error } = useListing(true);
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
          <List list={data} none={t("None of your projects is archived.")} />
        </Page>
      </main>
    </>
  );
}

function Current(): VNode {
  const list = useListing(false);
  const archived = useDocument<GatewayProjectList>("projects?archived=true&limit=0").data?.total;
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
              <SharedLink />
              {Boolean(archived) && <a href="/?archived">{t("Archived: {0}", archived)}</a>}
              {(isFiltered() || (data?.total ?? 0) > mostAboveForm) && (
                <button type="button" onClick={focusNewProject}>
                  {t("New project")}
                </button>
              )}
            </div>
          }
        >
          <Needs needs={needs} />
          <Failure error={error} />
          <List list={data} none={t("You are in no project yet. Start one below, or ask the owner of one to add you.")} />
          <NewProject isFirst={data?.total === 0 && !isFiltered()} />
          {user.value?.owner && <People />}
          {user.value?.owner && <Backup />}
        </Page>
      </main>
    </>
  );
}
