import type { VNode } from "preact";
import { LifeBand } from "../charts/LifeBand";
import { hours, signed, withUnit } from "../format";
import { t } from "../language/language";
import { Section } from "../parts/Page";
import type { Result } from "../state/types";

function lifeText({ life_hours: fails, limits, refining }: Result): string {
  if (refining || !limits) return "";
  if (fails === undefined) return t("It holds for the whole life.");
  return fails === 0 ? t("It fails from the start.") : t("It first fails at {0}.", hours(fails));
}

/** A requirement's band over time, and how far each service link moves it by the end. */
export function Life({ title, worn, tools }: { title: string; worn: Result; tools?: VNode }): VNode {
  const moves = Object.entries(worn.links ?? {})
    .filter(([, link]) => link.kind === "service" && link.sensitivity)
    .map(([id, { sensitivity = 0, min, max, unit }]): [string, number] => {
      const zero = unit === "°C" ? 20 : 0; // sizes are given at 20 °C
      const ends = [sensitivity * (min - zero), sensitivity * (max - zero)];
      return [id.replace("service.", ""), ends.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))];
    })
    .sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
  const largest = Math.abs(moves[0]?.[1] ?? 1) || 1;
  return (
    <Section title={title} lead={worn.band || worn.refining ? lifeText(worn) : t("Nothing in it changes with the hours.")} tools={tools}>
      <div class="pair figures">
        {(worn.band || worn.refining) && <LifeBand worn={worn} />}
        <table class="list">
          <thead>
            <tr>
              <th>{t("What uses the margin")}</th>
              <th class="right">{t("At most")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {moves.slice(0, 8).map(([id, move]) => (
              <tr key={id}>
                <td class="wrap">{id}</td>
                <td class="right">{withUnit(signed(move, 3), worn.unit)}</td>
                <td class="bars">
                  <i style={{ width: `${(90 * Math.abs(move)) / largest}px` }} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Section>
  );
}
