import type { ComponentChildren, VNode } from "preact";
import type { Difference as Comparison, Effect, ModelEvent, Result } from "../../api/types";
import { capital, goodShare, margin, rateAfter, shown } from "../../figures/format";
import { wornYield } from "../../figures/worn";
import { t, words } from "../../language/language";
import { useProject } from "../../state/project";
import { separateNotes } from "../../state/provenance";
import { notesText, sidesOf } from "../../ui/Activity";
import { Badge } from "../../ui/Badge";
import { Entry } from "../../ui/Entry";
import { Figure, Rejects } from "../../ui/Figure";
import { Section } from "../../ui/Page";
import { creditOf } from "../../ui/record";
import { drawingDeed, withoutDrawingEchoes } from "../drawings/deeds";
import { pinDeed, withPinsFirst } from "../library/deeds";
import { unitDeed } from "../pieces/deeds";

function Totals({ effect: { before, after } }: { effect: Effect }): VNode {
  const views = [
    [t("Product rejects"), before.yield, after.yield],
    [t("As made"), before.yield?.made ?? before.yield, after.yield?.made],
    [t("Worn"), wornYield(before.yield) ?? before.yield?.made ?? before.yield, wornYield(after.yield)],
  ] as const;
  return (
    <dl class="strip">
      <Figure title={t("Verdict")}>
        <Badge verdict={before.verdict} /> → <Badge verdict={after.verdict} />
      </Figure>
      {views.map(
        ([title, from, to]) =>
          from &&
          to && (
            <Figure
              key={title}
              title={title}
              note={
                from.incomplete || to.incomplete
                  ? t("without what could not be solved")
                  : t("yield {0} → {1}", goodShare(from), goodShare(to))
              }
            >
              {rateAfter(from, to)}
            </Figure>
          ),
      )}
    </dl>
  );
}

function Cells({ result }: { result: Result | undefined }): VNode {
  return (
    <>
      <td>{result ? <Badge verdict={result.verdict} /> : <span class="quiet">{t("absent")}</span>}</td>
      <td class="right">{result && margin(result)}</td>
      <td class="right">
        <Rejects prediction={result?.prediction} criterion={result} />
      </td>
    </>
  );
}

function Results({ effect }: { effect: Effect }): VNode {
  const project = useProject();
  if (effect.moved.length === 0) return <p class="quiet">{t("No result differs.")}</p>;
  return (
    <table class="list">
      <thead>
        <tr>
          <th>{t("Result")}</th>
          {[t("Before"), t("After")].flatMap((side) => [
            <th key={side}>{side}</th>,
            <th key={`${side} margin`} class="right">
              {t("Margin")}
            </th>,
            <th key={`${side} rejects`} class="right">
              {t("Rejects")}
            </th>,
          ])}
        </tr>
      </thead>
      <tbody>
        {effect.moved.flatMap((moved) =>
          sidesOf(moved).map(({ key, title, before, after }) => (
            <tr key={moved.path + key}>
              <td class="wrap">
                <a href={project.entryUrl(moved.path, key)}>
                  <Entry path={moved.path} />
                </a>{" "}
                <span class="quiet">{key && title}</span>
              </td>
              <Cells result={before} />
              <Cells result={after} />
            </tr>
          )),
        )}
      </tbody>
    </table>
  );
}

function Input({ event, credited }: { event: ModelEvent; credited: boolean }): VNode {
  const project = useProject();
  const { type, path, field, area, old, new: value } = event;
  const deed = drawingDeed(project.model, event) ?? unitDeed(project, event) ?? pinDeed(project, event);
  return (
    <tr>
      <td class="wrap">
        <a href={project.historyUrl(path)}>
          <Entry path={path} />
        </a>{" "}
        <span class="quiet">{type.startsWith("pin.") ? t("shared item") : words(type.split(".")[0] ?? "")}</span>
      </td>
      {deed ? (
        <td class="wrap" colSpan={3}>
          {deed}
        </td>
      ) : (
        <>
          <td>{words(field ?? type.split(".")[1] ?? "")}</td>
          <td class="wrap quiet">
            <div class="clamped">{shown(field, old)}</div>
          </td>
          <td class="wrap strong">
            <div class="clamped">{shown(field, value)}</div>
          </td>
        </>
      )}
      <td class="quiet">{words(area)}</td>
      {credited && <td class="wrap">{creditOf(event)}</td>}
    </tr>
  );
}

function partOf(first: number, all: number): string {
  return first < all ? t("The first {0} of {1}.", first, all) : "";
}

interface Props {
  difference: Comparison;
  lead?: string;
  /** Puts the results above the inputs, for a change that brings many. */
  effectFirst?: boolean;
  /** These stand between the inputs and the results. */
  children?: ComponentChildren;
}

/** Shows how two models differ, in their inputs and their results. */
export function Difference({ difference: { events, event_count, effect }, lead, effectFirst, children }: Props): VNode {
  const { edits, notes } = separateNotes(events);
  const told = withPinsFirst(withoutDrawingEchoes(edits));
  const listed = told.slice(0, 300);
  const credited = listed.some(({ author }) => author);
  const outcome = effect && events.length > 0 && (
    <Section title={t("Effect")} lead={`${lead ?? ""} ${partOf(effect.moved.length, effect.moved_count)}`}>
      <Totals effect={effect} />
      <Results effect={effect} />
    </Section>
  );
  return (
    <>
      {effectFirst && outcome}
      <Section title={t("Inputs")} lead={partOf(listed.length, event_count - events.length + told.length)}>
        {events.length === 0 ? (
          <p class="quiet">{t("Nothing differs.")}</p>
        ) : (
          <table class="list">
            <thead>
              <tr>
                <th>{t("Entry")}</th>
                <th>{t("What")}</th>
                <th>{t("Before")}</th>
                <th>{t("After")}</th>
                <th>{t("Area")}</th>
                {credited && <th>{t("Edited by")}</th>}
              </tr>
            </thead>
            <tbody>
              {listed.map((event) => (
                <Input key={event.type + event.path + event.field} event={event} credited={credited} />
              ))}
            </tbody>
          </table>
        )}
        {notes.length > 0 && <p class="quiet">{capital(notesText(notes))}.</p>}
      </Section>
      {children}
      {!effectFirst && outcome}
    </>
  );
}
