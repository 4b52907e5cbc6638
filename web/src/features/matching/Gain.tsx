import type { VNode } from "preact";
import type { GatewayPickList } from "../../api/types";
import { fixed, grouped } from "../../figures/format";
import { t } from "../../language/language";
import { Figure } from "../../ui/Figure";
import { Bar } from "./Bar";

/** Compares the units that a pick list builds with those of random assembly. */
export function Gain({ list }: { list: GatewayPickList }): VNode {
  const most = Math.min(...list.parts.map(({ pieces }) => pieces));
  const [places, about] = [list.random < 100 ? 1 : 0, list.random_estimated ? "≈ " : ""];
  const gain = list.count - list.random;
  const gains = gain >= 10 ** -places / 2;
  const share = list.random >= 1 ? t("{0} % more good units", fixed((100 * gain) / list.random, 0)) : t("more good units");
  return (
    <dl class="strip gain">
      <Figure
        title={t("Good units with matching")}
        note={list.exact ? t("No list has more.") : t("The best found. No list has more than {0}.", grouped(list.upper_bound))}
      >
        {grouped(list.count)} <span class="unit">/ {grouped(most)}</span>
        <Bar share={list.count / most} />
      </Figure>
      <Figure
        title={t("With random assembly")}
        note={list.random_estimated ? t("On average, with no second try. Estimated from a sample.") : t("On average, with no second try.")}
      >
        {about + fixed(list.random, places)} <span class="unit">/ {grouped(most)}</span>
        <Bar share={list.random / most} />
      </Figure>
      <Figure title={t("Gain from matching")} note={gains ? share : t("The list only keeps the sets near the middle of the limits.")}>
        {gains ? <span class="good">{`${about}+${fixed(gain, places)}`}</span> : t("No gain")}
      </Figure>
    </dl>
  );
}
