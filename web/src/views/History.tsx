import type { VNode } from "preact";
import { Activity } from "../parts/Activity";
import { Notice, Page } from "../parts/Page";
import { useDocument } from "../state/api";
import { useProject } from "../state/project";
import { parameter } from "../state/router";
import type { Change } from "../state/types";

export function History(): VNode {
  const project = useProject();
  const before = Number(parameter("before")) || project.revision + 1;
  const { data, error } = useDocument<{ changes: Change[] }>(`projects/${project.id}/history?limit=50&events=30&before=${before}`);
  const oldest = data?.changes.at(-1)?.revision ?? 1;
  return (
    <Page title="History" lead={`Every change is kept. The project is at revision ${project.revision}.`}>
      {error && <Notice kind="error">{error}</Notice>}
      <Activity items={data?.changes ?? []} most={30} />
      {oldest > 1 && <a href={`${project.url("history")}?before=${oldest}`}>Older changes</a>}
    </Page>
  );
}
