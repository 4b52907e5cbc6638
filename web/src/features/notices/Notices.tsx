import type { VNode } from "preact";
import { user } from "../../api/client";
import { t } from "../../language/language";
import { onDemand } from "../../ui/onDemand";
import { Page } from "../../ui/Page";
import { TopBar } from "../../ui/TopBar";

const Choices = onDemand(() => import("./Choices").then((loaded) => loaded.Choices));

export function Notices(): VNode {
  return (
    <>
      <TopBar />
      <main class="narrow notices">
        <Page title={t("Notices")} lead={t("Be told when a verdict turns, a proposal waits, or someone mentions you.")}>
          <Choices isOwner={Boolean(user.value?.owner)} />
        </Page>
      </main>
    </>
  );
}
