import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { when } from "../format";
import { Badge } from "../parts/Badge";
import { Rejects } from "../parts/Figure";
import { useSubmit } from "../parts/form";
import { Notice, Page, Section } from "../parts/Page";
import { TopBar } from "../parts/TopBar";
import { call, useDocument, user } from "../state/api";
import type { Standing } from "../state/types";
import { NewProject } from "./NewProject";

interface Summary {
  id: string;
  name: string;
  revision: number;
  author: string;
  time: string;
  results?: Standing;
  damage?: string;
}

function Row({ id, name, revision, author, time, results, damage }: Summary): VNode {
  const current = results?.revision === revision ? results : undefined;
  return (
    <tr>
      <td>
        <a href={`/projects/${id}`}>{name || id}</a> <span class="quiet">{id}</span>
      </td>
      <td>
        <Badge verdict={damage ? "error" : current?.verdict} unsure={current?.refining} />
      </td>
      <td class="right">
        {current?.verdict !== "error" && <Rejects prediction={current?.yield ?? undefined} refining={current?.refining} />}
      </td>
      <td class="right quiet">
        {author}, {when(time)}
      </td>
    </tr>
  );
}

function Invitation(): VNode {
  const [link, setLink] = useState("");
  const { onSubmit, error } = useSubmit(async () => setLink(location.origin + (await call<{ path: string }>("POST", "invitations")).path));
  return (
    <Section title="People" lead="An invitation makes one account, and lasts a week.">
      <form class="inline" onSubmit={onSubmit}>
        <button type="submit">Make an invitation</button>
        {link && (
          <input class="wide" readOnly aria-label="Invitation link" value={link} onFocus={(event) => event.currentTarget.select()} />
        )}
      </form>
      {error && <Notice kind="error">{error}</Notice>}
    </Section>
  );
}

export function Projects(): VNode {
  const [round, setRound] = useState(0);
  const { data, error } = useDocument<{ projects: Summary[] }>(`projects?round=${round}`);
  const solving = data?.projects.some(({ results, revision }) => results?.revision !== revision || results.refining);
  useEffect(() => {
    const timer = setTimeout(() => setRound(round + 1), solving ? 700 : 10_000);
    return () => clearTimeout(timer);
  }, [round, solving]);
  return (
    <>
      <TopBar />
      <main class="narrow">
        <Page title="Projects">
          {error && <Notice kind="error">{error}</Notice>}
          {data?.projects.length === 0 && <p class="empty">There are no projects yet. Start one below, empty or from an example.</p>}
          {Boolean(data?.projects.length) && (
            <table class="list">
              <thead>
                <tr>
                  <th>Project</th>
                  <th>Verdict</th>
                  <th class="right">Rejects</th>
                  <th class="right">Last change</th>
                </tr>
              </thead>
              <tbody>
                {data?.projects.map((summary) => (
                  <Row key={summary.id} {...summary} />
                ))}
              </tbody>
            </table>
          )}
          <NewProject taken={data?.projects.map(({ id }) => id) ?? []} />
          {user.value?.owner && <Invitation />}
        </Page>
      </main>
    </>
  );
}
