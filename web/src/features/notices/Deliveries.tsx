import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useDocument, useRefresh } from "../../api/load";
import type { NoticesDeliveries, NoticesDelivery, NoticesSettings } from "../../api/types";
import { when } from "../../figures/format";
import { t } from "../../language/language";
import { errorOf } from "../../language/server";
import { Failure, Section } from "../../ui/Page";
import { kindTitles } from "./kinds";

/** The list is this long until all of it is asked for. */
const shownAtFirst = 15;

function Outcome({ delivery }: { delivery: NoticesDelivery }): VNode {
  if (delivery.outcome === "sent") return <span class="good">{t("✓ Sent")}</span>;
  return (
    <>
      {delivery.next ? (
        <span class="retried">{t("! Try {0} failed. The next: {1}", delivery.try, when(delivery.next))}</span>
      ) : (
        <span class="bad">{t("✕ Given up")}</span>
      )}
      <small>{errorOf(delivery)}</small>
    </>
  );
}

function receiverOf({ receiver, to }: NoticesDelivery, { webhooks }: NoticesSettings): string {
  const url = webhooks.find(({ id }) => id === receiver)?.url;
  return to ?? (url ? url.replace(/^\w+:\/\/|\?.*/g, "") : t("a removed webhook"));
}

export function Deliveries({ settings }: { settings: NoticesSettings }): VNode {
  const list = useDocument<NoticesDeliveries>("notices/deliveries");
  useRefresh(list, 3000);
  const [whole, setWhole] = useState(false);
  const { deliveries = [], waiting = 0 } = list.data ?? {};
  return (
    <Section title={t("Recent deliveries")} lead={waiting > 0 && t("In the queue: {0}", waiting)}>
      <Failure error={list.error} />
      {deliveries.length === 0 && <p class="quiet">{t("Nothing has been sent yet.")}</p>}
      {deliveries.length > 0 && (
        <table class="list deliveries">
          <tbody>
            {deliveries.slice(0, whole ? undefined : shownAtFirst).map((delivery) => (
              <tr key={[delivery.notice, delivery.receiver, delivery.to, delivery.try].join()}>
                <td class="quiet">{when(delivery.time)}</td>
                <td>
                  {kindTitles[delivery.kind]}
                  {delivery.project && <small>{delivery.project}</small>}
                </td>
                <td class="wrap">{receiverOf(delivery, settings)}</td>
                <td class="wrap">
                  <Outcome delivery={delivery} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {!whole && deliveries.length > shownAtFirst && (
        <button type="button" class="flat" onClick={() => setWhole(true)}>
          {t("and {0} more", deliveries.length - shownAtFirst)}
        </button>
      )}
    </Section>
  );
}
