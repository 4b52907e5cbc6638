import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import { useLoaded } from "../../api/load";
import type { BenchBuildPage, BenchListedBuild } from "../../api/types";
import { grouped, plain } from "../../figures/format";
import { rich, t } from "../../language/language";
import { useProject } from "../../state/project";
import { parameter } from "../../state/router";
import { Badge } from "../../ui/Badge";
import { Failure, Page, Tabs } from "../../ui/Page";
import { Agreement, ModelWarning } from "./Agreement";
import { Build } from "./Build";

const pageSize = 25;

function Row({ build }: { build: BenchListedBuild }): VNode {
  const project = useProject();
  const withoutPart = (serial: string): string =>
    project.model.get(`parts/${serial.split(".")[0]}`) ? serial.slice(serial.indexOf(".") + 1) : serial;
  const unexpected = Object.values(build.measured ?? {}).some((reading) => reading.unexpected);
  return (
    <tr>
      <td>
        <a href={project.url("builds", build.id)}>{build.name ?? build.id}</a>
      </td>
      <td>{build.date}</td>
      <td class="wrap">{build.serials.map(withoutPart).join(", ")}</td>
      <td class="wrap">{build.baseline?.name ?? <span class="quiet">{t("Main line")}</span>}</td>
      <td class="right">
        {Object.values(build.closed ?? {})
          .map((size) => plain(size))
          .join("; ")}
      </td>
      <td>
        <Badge verdict={build.verdict} />
      </td>
      <td>
        {build.measured_verdict ? <Badge verdict={build.measured_verdict} /> : <span class="quiet">–</span>}
        {unexpected && <small>{t("Outside the predicted range")}</small>}
      </td>
    </tr>
  );
}

function List(): VNode {
  const project = useProject();
  const [{ search, offset }, setQuery] = useState({ search: "", offset: 0 });
  const path = project.api("builds", { search, offset, limit: pageSize });
  const { data, error } = useLoaded(`${project.revision} ${path}`, () => call<BenchBuildPage>("GET", path));
  const bench = <a href={`/projects/${project.id}/bench`}>{t("Bench")}</a>;
  if (data?.total === 0 && !search) return <p class="empty">{rich("No unit is recorded yet. Scan the pieces of one under {0}.", bench)}</p>;
  return (
    <>
      <ModelWarning asOf={project.revision} />
      <div class="heading">
        <input
          type="search"
          class="build-search"
          aria-label={t("Find a build")}
          placeholder={t("Serial of a unit or a piece, or a date")}
          value={search}
          onInput={(event) => setQuery({ search: event.currentTarget.value, offset: 0 })}
        />
        {data && data.total > pageSize && (
          <span class="buttons end">
            <span class="quiet">
              {t("{0}–{1} of {2}|builds", grouped(offset + 1), grouped(Math.min(offset + pageSize, data.total)), grouped(data.total))}
            </span>
            <button type="button" disabled={offset === 0} onClick={() => setQuery({ search, offset: offset - pageSize })}>
              {t("Newer|builds")}
            </button>
            <button
              type="button"
              disabled={offset + pageSize >= data.total}
              onClick={() => setQuery({ search, offset: offset + pageSize })}
            >
              {t("Older|builds")}
            </button>
          </span>
        )}
      </div>
      <Failure error={error} />
      {data?.total === 0 && <p class="empty">{t("No build matches.")}</p>}
      {data && data.total > 0 && (
        <div class="build-list">
          <table class="list" aria-label={t("Builds")}>
            <thead>
              <tr>
                <th>{t("Unit|build")}</th>
                <th>{t("Built on")}</th>
                <th>{t("Pieces")}</th>
                <th>{t("Built to")}</th>
                <th class="right">{t("Closed with")}</th>
                <th>{t("Predicted|build")}</th>
                <th>{t("Measured|build")}</th>
              </tr>
            </thead>
            <tbody>
              {data.builds.map((build) => (
                <Row key={build.id} build={build} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}

export function Builds({ id }: { id: string | undefined }): VNode {
  const project = useProject();
  if (id) return <Build key={id} id={id} />;
  const [list, agreement] = [t("Units|builds"), t("Predicted and measured")];
  const current = parameter("view") === "agreement" ? agreement : list;
  const tabs: [string, string][] = [
    [list, project.url("builds")],
    [agreement, `${project.url("builds")}?view=agreement`],
  ];
  return (
    <Page title={t("Builds")} tools={<Tabs label={t("Builds")} tabs={tabs} current={current} />}>
      {current === list ? <List /> : <Agreement />}
    </Page>
  );
}
