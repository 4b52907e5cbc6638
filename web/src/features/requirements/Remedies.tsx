import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useDocument } from "../../api/load";
import type { GatewayCentring, Outcomes, SolverRemedy } from "../../api/types";
import { inView, rate, signed, viewsOf, withUnit } from "../../figures/format";
import { rich, t, words } from "../../language/language";
import { warningsOf } from "../../language/server";
import { own } from "../../state/model";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { Breaks } from "../../ui/Breaks";
import { Entry } from "../../ui/Entry";
import { Failure, Notice, Section } from "../../ui/Page";

/** Says what a remedy does to each view of another requirement. */
function Other({ id, effect: { before, after } }: { id: string; effect: Outcomes }): VNode {
  const { results } = useProject();
  return (
    <>
      {viewsOf(after).map(({ key, title, result }) => {
        const was = inView(before, key) ?? before;
        return (
          <div key={key} class={result.verdict === "pass" ? undefined : "bad"}>
            <Entry path={`requirements/${id}`} />
            {key && ` ${title}`}: {words(was.verdict)} → {words(result.verdict)},{" "}
            {rate(result.prediction, results.of("requirements").get(id))}
          </div>
        );
      })}
    </>
  );
}

function Row({ id, remedy, apply }: { id: string; remedy: SolverRemedy; apply?: () => void }): VNode {
  const after = own(remedy.effects, id)?.after;
  const { readOnly, isShared, results } = useProject();
  const others = Object.entries(remedy.effects).filter(([other]) => other !== id);
  return (
    <tr>
      <td class="wrap">
        <b>
          <Entry path={`dimensions/${remedy.dimension}`} />
        </b>
      </td>
      <td>{remedy.size}</td>
      <td class="right">{withUnit(signed(remedy.move, 6), remedy.unit)}</td>
      <td>
        <Badge verdict={after?.verdict} /> {rate(after?.prediction, results.of("requirements").get(id))}
        {after &&
          viewsOf(after)
            .slice(1)
            .map(({ title, result }) => (
              <small key={title}>
                {title}: {words(result.verdict)}, {rate(result.prediction, results.of("requirements").get(id))}
              </small>
            ))}
      </td>
      <td class="wrap">
        {others.length === 0 && !remedy.breaks && <span class="quiet">{t("none touched")}</span>}
        {others.map(([other, effect]) => (
          <Other key={other} id={other} effect={effect} />
        ))}
        {remedy.breaks && <Breaks breaks={remedy.breaks} breaks_coded={remedy.breaks_coded} />}
      </td>
      <td class="right">
        <button
          type="button"
          disabled={!apply || readOnly}
          hidden={isShared}
          onClick={apply}
          aria-label={t("Apply the change of {0}", remedy.dimension)}
        >
          {t("Apply")}
        </button>
      </td>
    </tr>
  );
}

export function Remedies({ id }: { id: string }): VNode {
  const project = useProject();
  const [asked, setAsked] = useState<number>();
  const { data, error, busy, reload } = useDocument<GatewayCentring>(
    asked ? project.api(`centre/${encodeURIComponent(id)}`, { revision: asked }) : null,
  );
  const current = data?.revision === project.revision;
  function find(): void {
    setAsked(project.revision);
    reload();
  }
  function apply({ dimension, size }: SolverRemedy): void {
    project.editor.write([{ path: `dimensions/${dimension}`, field: "size", value: size }], data?.revision, t("Centre {0}", id));
    setAsked(undefined);
  }
  return (
    <Section
      title={t("What should I change?")}
      lead={t("The nominal of each link that would centre this requirement.")}
      tools={
        <button type="button" disabled={busy} onClick={find}>
          {busy ? t("Searching…") : t("Find nominals")}
        </button>
      }
    >
      <Failure error={error} />
      {data && !current && <Notice kind="warning">{t("The model has changed since these were found. Find them again.")}</Notice>}
      {warningsOf(data).map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      {data?.offset === 0 && <p>{t("It is where it should be. If it fails, its tolerances are too wide for its limits.")}</p>}
      {Boolean(data?.offset) && data && (
        <p>
          {rich(
            "It is off by {0}. {1}",
            <b>{withUnit(signed(data.offset), data.unit)}</b>,
            data.remedies.length === 0 && t("No one nominal mends that."),
          )}
        </p>
      )}
      {Boolean(data?.remedies.length) && (
        <table class="list" data-stale={!current}>
          <thead>
            <tr>
              <th>{t("Change|what")}</th>
              <th>{t("To|size")}</th>
              <th class="right">{t("Move")}</th>
              <th>{t("Then")}</th>
              <th>{t("Other requirements and plans")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {data?.remedies.map((remedy) => (
              <Row key={remedy.dimension} id={id} remedy={remedy} apply={current ? () => apply(remedy) : undefined} />
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}
