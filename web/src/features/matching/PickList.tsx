import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { GatewayPickList, SolverMatchedPart, SolverMatchedRequirement, SolverMatchedUnit } from "../../api/types";
import { exact, grouped, span, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { own } from "../../state/model";
import { useProject } from "../../state/project";
import { Entry } from "../../ui/Entry";
import { Section } from "../../ui/Page";
import { Bar } from "./Bar";
import { downloadSheet } from "./sheet";
import { marginText, takeText, widthOf } from "./words";

const setsAtATime = 100;
const serialsAtFirst = 40;

/** Reports whether the page is being printed, which needs every row. */
function usePrinting(): boolean {
  const [printing, setPrinting] = useState(false);
  useEffect(() => {
    const shown = new AbortController();
    addEventListener("beforeprint", () => setPrinting(true), { signal: shown.signal });
    addEventListener("afterprint", () => setPrinting(false), { signal: shown.signal });
    return () => shown.abort();
  }, []);
  return printing;
}

/** Returns part.SERIAL for a serial of a list, which has its part already where two parts share it. */
function fullName(part: string, serial: string): string {
  return serial.startsWith(`${part}.`) ? serial : `${part}.${serial}`;
}

function Serial({ part, serial }: { part: string; serial: string }): VNode {
  const name = fullName(part, serial);
  return <a href={useProject().url("pieces", name)}>{name.slice(part.length + 1)}</a>;
}

function Margin({ requirement, unit }: { requirement: SolverMatchedRequirement; unit: SolverMatchedUnit }): VNode {
  const [margin, width] = [own(unit.margins, requirement.id), widthOf(requirement)];
  return (
    <td>
      <span class="set-margin">
        <span>{margin === undefined ? t("holds|set") : marginText(requirement, margin)}</span>
        {margin !== undefined && width ? <Bar share={margin / (width / 2)} /> : null}
      </span>
      <b>{takeText(own(unit.takes, requirement.id))}</b>
    </td>
  );
}

function Row({ list, index, unit }: { list: GatewayPickList; index: number; unit: SolverMatchedUnit }): VNode {
  const project = useProject();
  const pieces = list.parts.map(({ part }, i) => ({ part, serial: list.sets[index]?.[i] ?? "" }));
  const serials = pieces.map(({ part, serial }) => encodeURIComponent(fullName(part, serial))).join(",");
  return (
    <tr>
      <td class="right quiet">{index + 1}</td>
      {pieces.map(({ part, serial }) => (
        <td key={part}>
          <Serial part={part} serial={serial} />
          {unit.undecided?.includes(serial) && <span class="undecided">⚠ {t("No concession yet|pick list")}</span>}
        </td>
      ))}
      {list.requirements.map((requirement) => (
        <Margin key={requirement.id} requirement={requirement} unit={unit} />
      ))}
      <td class="right unprinted">
        <a href={`${project.url("bench")}?serials=${serials}`} aria-label={t("Send set {0} to the bench", index + 1)}>
          {t("To the bench →")}
        </a>
      </td>
    </tr>
  );
}

export function PickList({ list }: { list: GatewayPickList }): VNode {
  const project = useProject();
  const [asked, setAsked] = useState(setsAtATime);
  const shown = usePrinting() ? list.count : asked;
  const tools = (
    <span class="end inline unprinted">
      <button type="button" onClick={() => downloadSheet(`${project.id}-pick-list-${list.revision}.csv`, list)}>
        {t("Download as CSV")}
      </button>
      <button type="button" onClick={() => print()}>
        {t("Print the list")}
      </button>
    </span>
  );
  return (
    <Section title={t("Pick list")} tools={tools}>
      <div class="pick-list">
        <table class="list">
          <thead>
            <tr>
              <th class="right">{t("Set|of pieces")}</th>
              {list.parts.map(({ part }) => (
                <th key={part}>
                  <Entry path={`parts/${part}`} />
                </th>
              ))}
              {list.requirements.map(({ id, unit, limits }) => (
                <th key={id}>
                  <Entry path={`requirements/${id}`} />
                  <small>{span(limits) ? t("margin within {0}", withUnit(span(limits, exact), unit)) : t("Margin")}</small>
                </th>
              ))}
              <td class="unprinted" />
            </tr>
          </thead>
          <tbody>
            {list.units.slice(0, shown).map((unit, index) => (
              <Row key={index} list={list} index={index} unit={unit} />
            ))}
          </tbody>
        </table>
      </div>
      <p class="quiet">{t("Each margin is the least over the life and the conditions.")}</p>
      {shown < list.count && (
        <p>
          <button type="button" onClick={() => setAsked(5 * asked)}>
            {t("Show more sets")}
          </button>{" "}
          <span class="quiet">{t("Shown: {0} of {1}. The file and the print have them all.", grouped(shown), grouped(list.count))}</span>
        </p>
      )}
    </Section>
  );
}

function Serials({ part, serials }: { part: string; serials: string[] }): VNode {
  const [all, setAll] = useState(false);
  const shown = usePrinting() || all ? serials : serials.slice(0, serialsAtFirst);
  return (
    <span class="left-serials">
      {shown.map((serial) => (
        <Serial key={serial} part={part} serial={serial} />
      ))}
      {shown.length < serials.length && (
        <button type="button" class="link" onClick={() => setAll(true)}>
          {t("and {0} more", grouped(serials.length - shown.length))}
        </button>
      )}
    </span>
  );
}

export function LeftOver({ parts }: { parts: SolverMatchedPart[] }): VNode | null {
  const left = parts.filter(({ left_over, rework, newer }) => left_over.length > 0 || rework || newer);
  if (left.length === 0) return null;
  return (
    <Section title={t("Pieces left over")}>
      <table class="list left-over">
        <tbody>
          {left.map(({ part, left_over, rework, newer }) => (
            <tr key={part}>
              <td>
                <Entry path={`parts/${part}`} />
              </td>
              <td class="right">{grouped(left_over.length)}</td>
              <td class="wrap">
                <Serials part={part} serials={left_over} />
                {rework && (
                  <small>
                    {t("Left out until reworked:")} <Serials part={part} serials={rework} />
                  </small>
                )}
                {newer && <small>{t("Newer pieces that took no part: {0}", grouped(newer))}</small>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
