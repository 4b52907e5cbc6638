import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";
import type { SolverChance, Standing } from "../../api/types";
import { hours } from "../../figures/format";
import { t } from "../../language/language";
import { errorOf } from "../../language/server";
import { nameOf } from "../../state/names";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { ChanceCurve } from "../../ui/charts/ChanceCurve";
import { Entry } from "../../ui/Entry";
import type { Column } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { dimensionIds, id } from "../../ui/grid/sharedColumns";
import { Notice, Section, Tabs } from "../../ui/Page";
import { complete, lifeHours, tabsOf, wearingLinks } from "./columns";
import { Life } from "./Life";

const mostLivesShown = 30;

/** Only the solver may say that an interval keeps every requirement, as it has solved the whole model with it. */
function longestInterval(standing: Standing | undefined, replaces: boolean): ComponentChildren {
  const interval = standing?.yield?.worn?.life?.interval;
  if (!replaces) return <span class="quiet">{t("no part is replaced")}</span>;
  if (!interval) return <span class="quiet">{!standing || standing.refining ? t("refining…") : "–"}</span>;
  if (interval.verdict !== "pass") {
    return <span class="bad">{t("none was found; in the way: {0}", (interval.failing ?? []).slice(0, 5).join(", "))}</span>;
  }
  return interval.hours === undefined ? t("no part needs to be replaced") : hours(interval.hours);
}

/** Names the links whose strip-downs give a reason to doubt the rate that the figures below rest on. */
function DoubtfulRates(): VNode | null {
  const project = useProject();
  const links = [...project.results.of("wear")]
    .filter(([, fit]) => fit.warnings_coded?.some(({ code }) => fit.used || code === "wearfit.disagrees"))
    .map(([link]) => link);
  if (links.length === 0) return null;
  return (
    <Notice kind="warning">
      {t("The figures below rest on a doubtful rate of {0}.", links.sort().join(", "))}{" "}
      <a href={project.url("service", "stripdowns")}>{t("See why")}</a>
    </Notice>
  );
}

function ProductChance(): VNode | null {
  const project = useProject();
  const worn = project.standing?.yield?.worn;
  const refining = Boolean(project.standing?.refining);
  // The last curve stays, dimmed, while the next is found, so that the page does not jump at each edit.
  const last = useRef<SolverChance>(undefined);
  if (!refining) last.current = worn?.life?.chance;
  if (!last.current) return null;
  return (
    <Section
      title={t("Chance of failure of the product")}
      lead={refining ? t("refining…") : t("Any requirement, allowing for the sizes that they share.")}
    >
      {worn?.incomplete && (
        <Notice kind="warning">{t("It leaves out what could not be solved: {0}.", worn.incomplete.slice(0, 10).join(", "))}</Notice>
      )}
      <div class="figures" data-outdated={refining}>
        <ChanceCurve chance={last.current} label={t("The chance of failure of the product against hours")} />
      </div>
      <p class="assumed">
        {t(
          "It is the share of units outside a limit at that hour, and not of those that have failed by then. It rests on the distributions of the sizes and the rates, also where a verdict is by the worst case.",
        )}{" "}
        {project.model.ids("conditions").length > 0 && t("The conditions are not in it, as each is judged at its own hour.")}
      </p>
    </Section>
  );
}

/** Edits the service links, and shows the life that they give the product and each requirement. */
export function Links({ tab }: { tab: string }): VNode {
  const project = useProject();
  const tabs = tabsOf(project);
  const [title = "", columns = []] = tabs.get(tab) ?? [];
  const { standing } = project;
  const worn = [...project.results.of("requirements")].flatMap(([key, drawn]) => (drawn.worn ? [{ key, drawn, result: drawn.worn }] : []));
  const replaces = wearingLinks(project).some((path) => project.model.get(path)?.replace_hours);
  const interval: Column = {
    title: t("Longest interval of replacement that keeps every requirement"),
    help: t("One interval, common to all the links that have one"),
    width: 200,
    grow: 1,
    view: () => longestInterval(standing, replaces),
  };
  return (
    <>
      <Grid label={t("Life")} rows={["service"]} columns={[lifeHours, interval]} />
      <Section
        title={t("Links")}
        tools={<Tabs label={t("Columns")} current={title} tabs={[...tabs].map(([key, [label]]) => [label, project.url("service", key)])} />}
      >
        <Grid
          key={tab}
          label={t("Service links")}
          rows={project.editor.paths("service/links")}
          columns={[
            { ...id, width: 100 },
            { title: t("Dimension"), field: "dimension", width: 90, grow: 1, ...dimensionIds(project) },
            ...columns,
          ]}
          adds={{ section: "service/links", noun: "link", prefix: "link", complete }}
        />
        {tab === "quality" && (
          <p class="assumed">
            {t(
              "The link takes off the product of the parameter and the four factors. The factors are yours: tolchain has no values for them. Allocation then says which quality is needed.",
            )}
          </p>
        )}
      </Section>
      <DoubtfulRates />
      <ProductChance />
      {worn
        .sort((a, b) => (a.result.life_hours ?? 1e15) - (b.result.life_hours ?? 1e15))
        .slice(0, mostLivesShown)
        .map(({ key, drawn, result }) =>
          result.error ? (
            <Notice key={key} kind="error">
              <Entry path={`requirements/${key}`} />: {errorOf(result)}
            </Notice>
          ) : (
            <Life
              key={key}
              title={key}
              name={nameOf(project.model, `requirements/${key}`)}
              drawn={drawn}
              tools={
                <a href={`${project.entryUrl(`requirements/${key}`)}?view=worn`}>
                  <Badge verdict={result.verdict} unsure={result.refining} /> {t("Open|verb")}
                </a>
              }
            />
          ),
        )}
    </>
  );
}
