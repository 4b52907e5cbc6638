import type { VNode } from "preact";
import type { NoticesKind } from "../../api/types";
import { t } from "../../language/language";

/** Users and webhooks choose among these. */
export const kinds = ["verdict", "proposal", "mention"] as const;

export const kindTitles: Record<NoticesKind, string> = {
  verdict: t("A verdict turns"),
  proposal: t("A proposal waits"),
  mention: t("A mention"),
  test: t("A test"),
  confirmation: t("A confirmation"),
};

interface Props {
  chosen: readonly NoticesKind[];
  hints?: Record<(typeof kinds)[number], string>;
}

/** Shows a box for each kind, whose form lists the ticked ones under the name kinds. */
export function KindBoxes({ chosen, hints }: Props): VNode {
  return (
    <fieldset class="notice-kinds" aria-label={t("Kinds of notice")}>
      {kinds.map((kind) => (
        <label key={kind} class="beside">
          <input type="checkbox" name="kinds" value={kind} defaultChecked={chosen.includes(kind)} />
          <span>
            {kindTitles[kind]} {hints && <span class="quiet">{hints[kind]}</span>}
          </span>
        </label>
      ))}
    </fieldset>
  );
}
