import type { VNode } from "preact";
import type { ModelEvent } from "../../api/types";
import { day } from "../../figures/format";
import { rich, t } from "../../language/language";
import { useProject } from "../../state/project";

/** Says what an event did to the invitation of a guest. */
export function GuestLine({ event }: { event: ModelEvent }): VNode {
  const { main } = useProject();
  const { name, baseline, until } = event.new as { name: string; baseline: number; until?: string };
  if (event.type === "guest.revoked") return <li>{t("revoked the invitation of the guest {0}", name)}</li>;
  if (event.type === "guest.linked") return <li>{t("made a new link for the guest {0}", name)}</li>;
  const link = <a href={main.url("baselines", String(baseline))}>{main.team?.baselines[baseline - 1]?.name ?? baseline}</a>;
  return (
    <li>
      {rich("shared the baseline {0} with the guest {1}", link, name)}
      {until && <div class="quiet">{t("Last day: {0}", day(until))}</div>}
    </li>
  );
}
