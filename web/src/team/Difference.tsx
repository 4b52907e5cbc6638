import type { VNode } from "preact";
import { goodShare, margin, text, words } from "../format";
import { sidesOf, useMovedUrl } from "../parts/Activity";
import { Badge } from "../parts/Badge";
import { Figure, Rejects } from "../parts/Figure";
import { Section } from "../parts/Page";
import { split } from "../state/model";
import { useProject } from "../state/project";
import type { Difference as Document, Effect } from "../state/team";
import type { Result } from "../state/types";

function Totals({ effect: { before, after } }: { effect: Effect }): VNode {
  const views = [
    ["Product rejects", before.yield, after.yield],
    ["As made", before.yield.made ?? before.yield, after.yield.made],
    ["Worn", before.yield.worn ?? before.yield.made ?? before.yield, after.yield.worn],
  ] as const;
  return (
    <dl class="strip">
      <Figure title="Verdict">
        <Badge verdict={before.verdict} /> → <Badge verdict={after.verdict} />
      </Figure>
      {views.map(
        ([title, from, to]) =>
          to && (
            <Figure
              key={title}
              title={title}
              note={from.incomplete || to.incomplete ? "without what could not be solved" : `yield ${goodShare(from)} → ${goodShare(to)}`}
            >
              <Rejects prediction={from} /> → <Rejects prediction={to} />
            </Figure>
          ),
      )}
    </dl>
  );
}

function Cells({ result }: { result: Result | undefined }): VNode {
  return (
    <>
      <td>{result ? <Badge verdict={result.verdict} /> : <span class="quiet">absent</span>}</td>
      <td class="right">{result && margin(result)}</td>
      <td class="right">
        <Rejects prediction={result?.prediction} />
      </td>
    </>
  );
}

function Results({ effect }: { effect: Effect }): VNode {
  const url = useMovedUrl();
  if (effect.moved.length === 0) return <p class="quiet">No result differs.</p>;
  return (
    <table class="list">
      <thead>
        <tr>
          <th>Result</th>
          {["Before", "After"].flatMap((side) => [
            <th key={side}>{side}</th>,
            <th key={`${side} margin`} class="right">
              Margin
            </th>,
            <th key={`${side} rejects`} class="right">
              Rejects
            </th>,
          ])}
        </tr>
      </thead>
      <tbody>
        {effect.moved.flatMap((moved) =>
          sidesOf(moved).map(({ key, title, before, after }) => (
            <tr key={moved.path + key}>
              <td class="wrap">
                <a href={url(moved.path, key)}>{split(moved.path)[1]}</a> <span class="quiet">{key && title}</span>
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

function partOf(shown: number, all: number): string {
  return shown < all ? `The first ${shown} of ${all}.` : "";
}

/** How two models differ, in their inputs and their results. */
export function Difference({ difference: { events, event_count, effect }, lead }: { difference: Document; lead?: string }): VNode {
  const project = useProject();
  const shown = events.slice(0, 300);
  return (
    <>
      <Section title="Inputs" lead={partOf(shown.length, event_count)}>
        {events.length === 0 ? (
          <p class="quiet">Nothing differs.</p>
        ) : (
          <table class="list">
            <thead>
              <tr>
                <th>Entry</th>
                <th>What</th>
                <th>Before</th>
                <th>After</th>
                <th>Area</th>
              </tr>
            </thead>
            <tbody>
              {shown.map(({ type, path, field, area, old, new: value }) => (
                <tr key={type + path + field}>
                  <td>
                    <a href={project.storyUrl(path)}>{split(path)[1]}</a> <span class="quiet">{words(type.split(".")[0] ?? "")}</span>
                  </td>
                  <td>{words(field ?? type.split(".")[1] ?? "")}</td>
                  <td class="wrap quiet">
                    <div class="clamped">{text(old)}</div>
                  </td>
                  <td class="wrap strong">
                    <div class="clamped">{text(value)}</div>
                  </td>
                  <td class="quiet">{area}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Section>
      {effect && events.length > 0 && (
        <Section title="Effect" lead={`${lead ?? ""} ${partOf(effect.moved.length, effect.moved_count)}`}>
          <Totals effect={effect} />
          <Results effect={effect} />
        </Section>
      )}
    </>
  );
}
