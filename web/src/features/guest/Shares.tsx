import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { useDocument, useRefresh } from "../../api/load";
import type { GuestShareList } from "../../api/types";
import { day } from "../../figures/format";
import { t } from "../../language/language";
import { go } from "../../state/router";
import { Badge } from "../../ui/Badge";
import { Failure, Page } from "../../ui/Page";
import { GuestBar } from "./GuestBar";

/** Lists the baselines that the user has been given as a guest. It can go straight to the only one. */
export function Shares({ opensOnlyOne }: { opensOnlyOne: boolean }): VNode | null {
  const list = useDocument<GuestShareList>("shared");
  useRefresh(list, 10_000);
  const shares = list.data?.shared;
  const only = opensOnlyOne && shares?.length === 1 ? shares[0]?.project : undefined;
  useLayoutEffect(() => {
    if (only) go(`/shared/${only}`, true);
  }, [only]);
  if (only || (!shares && !list.error)) return null;
  return (
    <>
      <GuestBar />
      <main class="narrow">
        <Page title={t("Shared with you")} lead={t("You can read each of these baselines, and comment on it.")}>
          <Failure error={list.error} />
          {shares?.length === 0 && (
            <p class="empty">{t("Nothing is shared with you now. If an invitation has ended, ask whoever sent it for a new one.")}</p>
          )}
          {Boolean(shares?.length) && (
            <table class="list">
              <thead>
                <tr>
                  <th>{t("Project")}</th>
                  <th>{t("Baseline")}</th>
                  <th>{t("Verdict")}</th>
                  <th>{t("Invited by")}</th>
                  <th>{t("Last day")}</th>
                </tr>
              </thead>
              <tbody>
                {shares?.map(({ project, name, baseline, from, until }) => (
                  <tr key={project}>
                    <td class="wrap">
                      <a href={`/shared/${project}`}>{name}</a>
                    </td>
                    <td class="wrap">{baseline.name}</td>
                    <td>
                      <Badge verdict={baseline.verdict} />
                    </td>
                    <td>{from}</td>
                    <td>{until ? day(until) : "—"}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </Page>
      </main>
    </>
  );
}

/** Leads someone who has projects of their own to the baselines that others have given them. */
export function SharedLink(): VNode | null {
  const count = useDocument<GuestShareList>("shared").data?.shared.length;
  if (!count) return null;
  return <a href="/shared">{t("Baselines shared with you: {0}", count)}</a>;
}
