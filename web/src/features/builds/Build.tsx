import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call, randomKey } from "../../api/client";
import { useLoaded } from "../../api/load";
import type { BenchBuildChange, BenchShownBuild, SolverPiece } from "../../api/types";
import { exact, plain, span, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { errorOf, warningsOf } from "../../language/server";
import { nameOrId, pathOfSize } from "../../state/names";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { Figure } from "../../ui/Figure";
import { useSubmit } from "../../ui/form";
import { Failure, Notice, Page, Section } from "../../ui/Page";
import { Findings } from "../bench/Findings";
import { Predictions } from "../bench/Predictions";
import { Takes } from "../bench/Takes";
import { isMistyped, numberOf, type Typed } from "../bench/typed";
import { RecordLinks } from "./RecordLinks";

function PieceRows({ piece: { part, serial, sizes, concession } }: { piece: SolverPiece }): VNode {
  const project = useProject();
  const rows = Object.entries(sizes ?? {});
  const url = project.url("pieces", serial.startsWith(`${part}.`) ? serial : `${part}.${serial}`);
  return (
    <>
      {(rows.length > 0 ? rows : [["", undefined] as const]).map(([of, size], i) => (
        <tr key={of}>
          <td class="wrap">{i === 0 && nameOrId(project.model, `parts/${part}`)}</td>
          <td>
            {i === 0 && <a href={url}>{serial}</a>}
            {i === 0 && concession && <small>{t("Concession {0}|build", concession)}</small>}
          </td>
          <td class="wrap">{of && nameOrId(project.model, pathOfSize(project.model, of), of)}</td>
          <td class="right quiet">{span(size?.limits)}</td>
          <td class="right">
            {size && withUnit(plain(size.value), size.unit)}
            {size?.excess ? <small class="bad">{t("out by {0}|piece", plain(size.excess))}</small> : null}
          </td>
        </tr>
      ))}
    </>
  );
}

function texts(values: [string, number][]): Typed {
  return Object.fromEntries(values.map(([id, value]) => [id, exact(value)]));
}

/** Only what has been typed is sent, so that two people can record different values of one unit. An emptied field removes its value. */
function changesOf(typed: Typed): Record<string, number | null> {
  return Object.fromEntries(Object.entries(typed).map(([id, text]) => [id, numberOf(text) ?? null]));
}

function FindingsForm({ build, path }: { build: BenchShownBuild; path: string }): VNode {
  const project = useProject();
  const [closed, setClosed] = useState<Typed>({});
  const [measured, setMeasured] = useState<Typed>({});
  const typed = [...Object.values(closed), ...Object.values(measured)];
  const { onSubmit, busy, error } = useSubmit(async () => {
    const change: BenchBuildChange = { closed: changesOf(closed), measured: changesOf(measured) };
    await call("PATCH", path, change, { "Idempotency-Key": randomKey() });
    setClosed({});
    setMeasured({});
  });
  return (
    <form onSubmit={onSubmit}>
      <fieldset class="findings" disabled={!project.mayRecord || busy}>
        <Findings
          unit={build.unit}
          closed={{ ...texts(Object.entries(build.closed ?? {})), ...closed }}
          measured={{ ...texts(Object.entries(build.measured ?? {}).map(([id, { value }]) => [id, value])), ...measured }}
          onClosed={(link, text) => setClosed((now) => ({ ...now, [link]: text }))}
          onMeasured={(id, text) => setMeasured((now) => ({ ...now, [id]: text }))}
        />
        {project.mayRecord && (
          <button type="submit" class="primary" disabled={typed.length === 0 || typed.some(isMistyped)}>
            {t("Save|build")}
          </button>
        )}
      </fieldset>
      <Failure error={error} />
    </form>
  );
}

function Facts({ build: { verdict, measured_verdict, baseline, date } }: { build: BenchShownBuild }): VNode {
  const project = useProject();
  return (
    <dl class="strip">
      <Figure title={t("Predicted|build")}>
        <Badge verdict={verdict} />
      </Figure>
      <Figure title={t("Measured|build")}>{measured_verdict ? <Badge verdict={measured_verdict} /> : "–"}</Figure>
      <Figure title={t("Built to")} note={!baseline && t("No baseline: the main line's design judges the unit")}>
        {baseline ? (
          <a href={`/projects/${project.id}/baselines/${baseline.number}`}>
            {baseline.released ? baseline.name : t("{0} (not released)", baseline.name)}
          </a>
        ) : (
          t("Main line")
        )}
      </Figure>
      <Figure title={t("Built on")}>{date ?? "–"}</Figure>
    </dl>
  );
}

/** Shows one unit, and takes what is measured on it later. */
export function Build({ id }: { id: string }): VNode {
  const project = useProject();
  const path = project.api(`builds/${encodeURIComponent(id)}`);
  const { data: build, error } = useLoaded(`${project.revision} ${path}`, () => call<BenchShownBuild>("GET", path));
  if (!build) {
    return (
      <Page title={id}>
        <Failure error={error} />
      </Page>
    );
  }
  const { unit } = build;
  const warnings = warningsOf(unit);
  return (
    <Page title={build.id} name={build.name} tools={<RecordLinks id={build.id} />}>
      <Facts build={build} />
      <Failure error={error || errorOf(unit)} />
      {warnings.length > 0 && <Notice kind="warning">{warnings.join("\n")}</Notice>}
      {unit.pieces ? (
        <div class="bench">
          <FindingsForm build={build} path={path} />
          <div class="answers">
            <Takes unit={{ ...unit, takes: Object.fromEntries(Object.entries(unit.takes ?? {}).filter(([, take]) => !take.recorded)) }} />
          </div>
          <Predictions unit={unit} />
          <Section title={t("Pieces")}>
            <table class="list">
              <thead>
                <tr>
                  <th>{t("Part|build")}</th>
                  <th>{t("Serial|build")}</th>
                  <th>{t("Size|build")}</th>
                  <th class="right">{t("Limits")}</th>
                  <th class="right">{t("Measured|build")}</th>
                </tr>
              </thead>
              <tbody>
                {unit.pieces.map((piece) => (
                  <PieceRows key={piece.part} piece={piece} />
                ))}
              </tbody>
            </table>
          </Section>
        </div>
      ) : (
        <p>{build.serials.join(", ")}</p>
      )}
      <p>
        <a href={project.historyUrl(`builds/${build.id}`)}>{t("History of this build")}</a>
      </p>
    </Page>
  );
}
