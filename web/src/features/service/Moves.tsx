import type { VNode } from "preact";
import type { Link, Result, SolverCause } from "../../api/types";
import { between, local, withUnit } from "../../figures/format";
import { greatestMove } from "../../figures/rounding";
import { rich, t } from "../../language/language";
import { Entry } from "../../ui/Entry";

const mostShown = 8;

interface Row {
  link: string;
  text: string;
  /** The size is negative for a link that moves the requirement away from the limit. */
  size: number;
}

function rowsOfCause({ limit, moves }: SolverCause): Row[] {
  return moves.map(({ link, towards }) => ({
    link,
    text: local(greatestMove(limit === "max" ? towards : -towards)),
    size: towards,
  }));
}

/** Returns the most that a link moves a requirement by. One that moves it both ways, as a temperature may, gives both. */
function moveOf(link: Link): Omit<Row, "link"> {
  const { min, max } = link.over_life ?? link;
  const zero = link.unit === "°C" ? 20 : 0; // Sizes are given at 20 °C.
  const ends = [min, max].map((end) => (link.sensitivity ?? 0) * (end - zero));
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const size = Math.max(-low, high);
  if (low < 0 && high > 0) return { text: between([greatestMove(low), greatestMove(high)]), size };
  return { text: local(greatestMove(low < 0 ? low : high)), size };
}

/** Returns the rows where there is no cause, as in a requirement without limits. */
function rowsOfLinks({ links }: Result): Row[] {
  return Object.entries(links ?? {})
    .filter(([, link]) => link.kind === "service" && link.sensitivity)
    .map(([id, link]) => ({ link: id.replace("service.", ""), ...moveOf(link) }))
    .sort((a, b) => b.size - a.size);
}

function headsOf({ cause, band, life_hours: fails }: Result): [string, string] {
  if (!cause) return [t("What moves it"), t("At most")];
  const side = cause.limit === "max" ? t("Towards the upper limit") : t("Towards the lower limit");
  if (!band) return [side, t("At most")];
  return [side, fails === undefined ? t("When worst") : t("When it fails")];
}

/** Lists how far each service link moves a worn requirement, with the one that takes it furthest towards the limit first. */
export function Moves({ worn }: { worn: Result }): VNode | null {
  if (worn.limits && worn.refining) return null;
  const rows = worn.cause ? rowsOfCause(worn.cause) : rowsOfLinks(worn);
  const largest = Math.max(...rows.map(({ size }) => Math.abs(size))) || 1;
  const [what, when] = headsOf(worn);
  return (
    <table class="list">
      <thead>
        <tr>
          <th>{what}</th>
          <th class="right">{when}</th>
          <td />
        </tr>
      </thead>
      <tbody>
        {rows.slice(0, mostShown).map(({ link, text, size }) => (
          <tr key={link} class={size > 0 ? undefined : "quiet"}>
            <td class="wrap">
              {size < 0 ? rich("{0} (away from it)", <Entry path={`service/links/${link}`} />) : <Entry path={`service/links/${link}`} />}
            </td>
            <td class="right">{withUnit(text, worn.unit)}</td>
            <td class="bars">
              <i class={size < 0 ? "away" : undefined} style={{ width: `${(32 * Math.abs(size)) / largest}px` }} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
