import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { NoticesSettings, NoticesSubscription } from "../../api/types";
import { Failure } from "../../ui/Page";
import { Deliveries } from "./Deliveries";
import { MailServer } from "./MailServer";
import { Paused, Sending } from "./Sending";
import { Subscription } from "./Subscription";
import { Webhooks } from "./Webhooks";

/** Shows what a user chooses for themselves and, to the server's owner, what is set up for all. */
export function Choices({ isOwner }: { isOwner: boolean }): VNode {
  const own = useDocument<NoticesSubscription>("notices");
  const { data: settings, error, reload } = useDocument<NoticesSettings>(isOwner ? "notices/settings" : null);
  const changed = (): void => {
    reload();
    own.reload();
  };
  return (
    <>
      <Failure error={own.error || error} />
      {settings?.paused && <Paused changed={changed} />}
      {own.data && <Subscription chosen={own.data} changed={own.reload} />}
      {settings && <MailServer settings={settings} changed={changed} />}
      {settings && <Webhooks settings={settings} changed={changed} />}
      {settings?.url && <Sending settings={settings} changed={changed} />}
      {settings?.url && <Deliveries settings={settings} />}
    </>
  );
}
