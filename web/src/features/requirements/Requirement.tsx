import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Fields, Range, Result } from "../../api/types";
import {
  allowance,
  bareRate,
  capability,
  capital,
  fixed,
  goodShare,
  local,
  margin,
  plain,
  provenance,
  rangeOf,
  rate,
  text,
  viewsOf,
  withUnit,
} from "../../figures/format";
import { nominal, placesOf } from "../../figures/rounding";
import { isUnsure } from "../../figures/worn";
import { rich, t, words } from "../../language/language";
import { errorOf, warningsOf } from "../../language/server";
import { own } from "../../state/model";
import { type Project, useProject } from "../../state/project";
import { parameter } from "../../state/router";
import { Badge } from "../../ui/Badge";
import { Arrows } from "../../ui/charts/Arrows";
import { Distribution } from "../../ui/charts/Distribution";
import { Figure, Rejects } from "../../ui/Figure";
import { type Column, ofList } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { onDemand } from "../../ui/onDemand";
import { Notice, Page, Section } from "../../ui/Page";
import { Assumptions } from "../cad/Assumptions";
import type { OnPartsProps } from "../cad/OnParts";
import { Closing } from "../closing/Closing";
import { ClosingForm, wayOf } from "../closing/ClosingForm";
import { Ways } from "../closing/Ways";
import { InConditions, LimitsIn } from "../conditions/InConditions";
import { OnDrawings } from "../drawings/OnDrawings";
import { Element } from "../elements/Element";
import { ElementForm } from "../elements/ElementForm";
import { kindOf } from "../elements/members";
import { frameColumn } from "../frames/columns";
import { fitLayout, MapForm, zoneLayout } from "../frames/Forms";
import { Chain, Forecast } from "../frames/InSpace";
import { allMembers, type Geometry, measureOf, useGeometry } from "../geometry/geometry";
import { Poses } from "../geometry/Poses";
import { Life } from "../service/Life";
import { OnStack } from "../stack/OnStack";
import { Contributors } from "./Contributors";
import { Diagnosis } from "./Diagnosis";
import { Remedies } from "./Remedies";
import { formula, judging, loop, path } from "./Requirements";
import { looksReversed, Reversal, reversedCode } from "./Reversal";
import { Sampling } from "./Sampling";
import { Views } from "./Views";

const OnParts = onDemand<OnPartsProps>(async () => (await import("../cad/OnParts")).OnParts);

function Figures({ result }: { result: Result }): VNode {
  const { worst_case: worst, rss, prediction, unit } = result;
  const places = placesOf(result);
  const range = (of: Range): string => rangeOf(result, of);
  const room = result.margin === undefined ? "" : t("margin {0}", margin(result));
  const byWorstCase = result.method === "worst_case";
  const bounds = worst?.bounds ? range(worst.bounds) : "";
  const bestFound = bounds ? t("best found; proved to lie within {0}", bounds) : t("best found");
  const unproved = worst && !worst.proved && bounds !== range(worst) && bestFound;
  const measured = Object.values(result.links ?? {}).some((link) => link.measured);
  const indices = [rss?.cp !== undefined && `Cp ${capability(rss.cp)}`, rss?.cpk !== undefined && `Cpk ${capability(rss.cpk)}`];
  return (
    <dl class="strip figures">
      <Figure title={t("Nominal")} note={rss ? t("mean {0}", fixed(rss.mean, places + 1)) : result.closing && t("before closing")}>
        {withUnit(local(nominal(result.nominal ?? 0, places)), unit)}
      </Figure>
      <Figure
        title={t("Worst case")}
        note={
          <>
            {byWorstCase && room}
            {byWorstCase && room && unproved && " · "}
            {unproved}
          </>
        }
      >
        <span data-testid="worst-case">{worst ? range(worst) : t("none")}</span>
      </Figure>
      <Figure
        title={t("RSS")}
        note={
          rss
            ? [`σ ${plain(rss.sigma, 3)}`, ...indices].filter(Boolean).join(" · ")
            : result.closing
              ? t("it is closed at assembly")
              : t("no linear estimate applies")
        }
      >
        {rss ? range(rss) : t("none")}
      </Figure>
      {prediction && (
        <Figure
          title={byWorstCase ? t("Rejects") : t("Rejects, of {0} allowed", allowance(result))}
          note={
            result.refining
              ? t("refining…")
              : measured && prediction.by === "exact"
                ? t("for the measured mean and deviation")
                : provenance(prediction, result)
          }
        >
          <Rejects prediction={prediction} criterion={result} refining={result.refining} />
        </Figure>
      )}
    </dl>
  );
}

function Analysis({ id, drawn, geometry }: { id: string; drawn: Result; geometry?: Geometry }): VNode {
  const project = useProject();
  const views = viewsOf(drawn).filter((view) => !view.result.error);
  const { key = "", result = drawn } = views.find((view) => view.key === parameter("view")) ?? {};
  const beside = views.find((view) => view.key !== key && !view.condition);
  // The pictures in space come with the refined figures. Until then the last ones stay, faded, so that the page is still.
  const spatial = useRef(result.spatial);
  if (!result.refining) spatial.current = result.spatial;
  const fields = project.model.get(`requirements/${id}`) ?? {};
  const fits = fields.fit && result.prediction;
  const direction = text(fields.direction) || "x";
  const order = `${id} ${fields.from} ${fields.to}`;
  const [confirmedOrder, confirmOrder] = useState("");
  const suspect = looksReversed(drawn) && confirmedOrder !== order;
  const warnings = warningsOf(result).filter((_, i) => result.warnings_coded?.[i]?.code !== reversedCode);
  const measure = fields[measureOf(fields) ?? ""];
  const ends = Array.isArray(measure) ? measure.map(text) : [];
  const file = text(project.model.get(`parts/${ends[0]?.split(".")[0]}`)?.cad_file);
  const hasControls = Object.values(result.links ?? {}).some(({ kind }) => kind === "control");
  const unclosed = result.prediction?.unclosed_ppm;
  return (
    <>
      {viewsOf(drawn, []).length > 1 && <Views id={id} drawn={drawn} shown={key} />}
      {drawn.conditions && <InConditions id={id} drawn={drawn} shown={key} />}
      <Figures result={result} />
      {suspect ? <Reversal path={`requirements/${id}`} onMeant={() => confirmOrder(order)} /> : <Diagnosis result={result} />}
      {fits && (
        <p class={result.refining ? "refining" : "figures"}>
          {rich(
            "The value is the least gap over the engaged length, and is negative where the parts interfere. {0} of assemblies go together.",
            <b>{goodShare(fits)}</b>,
          )}
        </p>
      )}
      <Element result={result} />
      {result.shift_only && (
        <p class="quiet figures">
          {t(
            "Here a feature both shifts and leans in its zone. Tools that let it only shift, with a sigma of a third, would give σ {0}.",
            plain(result.shift_only.sigma, 3),
          )}
        </p>
      )}
      {warnings.map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      {unclosed && (
        <Notice kind="warning">{t("Of the rejects, {0} are assemblies that do not close at all.", rate(bareRate(unclosed, false)))}</Notice>
      )}
      <Assumptions result={result} />
      <OnDrawings id={id} result={result} />
      <OnStack id={id} result={result} />
      <div class="pair figures">
        <Section title={t("Distribution")}>
          <Distribution result={result} beside={beside} />
        </Section>
        {geometry && (hasControls || !result.linear || !file) ? (
          <Poses geometry={geometry} result={result} />
        ) : spatial.current ? (
          <Chain result={result} spatial={spatial.current} />
        ) : (
          <Section
            title={t("Chain")}
            tools={
              result.chain && (
                <a href={`${project.url("assembly", direction, "graph")}?lit=${encodeURIComponent(id)}`}>{t("Show in the graph")}</a>
              )
            }
          >
            <Arrows id={id} result={key ? { ...result, chain: undefined } : result} />
          </Section>
        )}
      </div>
      {result.closing && <Closing result={result} closing={result.closing} />}
      {(drawn.verdict === "fail" || drawn.closing || failingConditions(drawn).length > 0) && !suspect && <Ways id={id} drawn={drawn} />}
      {spatial.current && <Forecast result={result} spatial={spatial.current} />}
      {key === "worn" && drawn.worn && <Life title={t("Over the life")} drawn={drawn} />}
      {file && <OnParts file={file} ends={ends} result={drawn} />}
      <Contributors key={key} result={result} geometry={geometry} />
      {result.limits && result.rss && !suspect && <Remedies id={id} />}
      <Sampling id={id} view={key} shown={result} />
    </>
  );
}

function measured(project: Project, field: string, geometry: Geometry | undefined): Column[] {
  if (field === "assembles")
    return [{ title: t("Part that must assemble"), field, width: 170, grow: 1, options: () => project.model.ids("parts") }];
  const titles = [t("{0} from", capital(words(field))), t("To")];
  return titles.map((title, place) => ({ title, field, width: 150, grow: 1, ...ofList(place, 2), options: () => allMembers(geometry) }));
}

function definition(project: Project, fields: Fields, geometry: Geometry | undefined): Column[] {
  const { from, frame, zone } = fields;
  const measure = measureOf(fields);
  if (measure) return [...measured(project, measure, geometry), ...judging(project)];
  if (kindOf(fields)) return judging(project);
  if (!frame) return [...(from ? path(project) : [formula]), ...judging(project)];
  return [
    frameColumn(project, t("Frame"), "frame"),
    frameColumn(project, zone ? t("Datum") : t("The bore's frame"), "datum"),
    ...judging(project).slice(zone ? 1 : 0),
  ];
}

/** Returns the dimensions of a requirement's chain, or all if it has none that is known. */
function closingLinks(project: Project, result: Result | undefined): string[] {
  const all = project.model.ids("dimensions");
  return result?.links ? all.filter((id) => own(result.links, id)) : all;
}

function failingConditions({ conditions = {} }: Result): string[] {
  return Object.keys(conditions).filter((name) => ["fail", "error"].includes(own(conditions, name)?.verdict ?? ""));
}

export function Requirement({ id }: { id: string }): VNode {
  const project = useProject();
  const entry = `requirements/${id}`;
  const fields = project.editor.entry(entry);
  const result = project.results.of("requirements").get(id);
  const throughFeatures = Boolean(fields && measureOf(fields)) || Object.values(result?.links ?? {}).some(({ kind }) => kind === "control");
  const { data: geometry } = useGeometry(throughFeatures);
  useEffect(() => project.select(entry), [entry]);
  if (!fields) {
    return (
      <Page
        title={id}
        lead={rich(
          "There is no such requirement now. It may have been renamed or removed; see the {0}.",
          <a href={project.url()}>{t("overview")}</a>,
        )}
      />
    );
  }
  return (
    <Page
      title={id}
      name={text(fields.name)}
      lead={text(fields.note)}
      tools={
        <span class="subtitle figures">
          <Badge verdict={result?.verdict} unsure={isUnsure("", result)} />
          {result &&
            viewsOf(result, failingConditions(result))
              .slice(1)
              .map(({ key, title, result: view }) => (
                <span key={title}>
                  <span class="quiet">{title}</span> <Badge verdict={view.verdict} unsure={isUnsure(key, view)} />
                </span>
              ))}
        </span>
      }
    >
      <Grid label={t("Definition")} rows={[entry]} columns={definition(project, fields, geometry)} />
      {result?.verdict === "none" && !result.limits && !project.readOnly && (
        <p class="quiet">
          {t("To get a verdict and a reject rate, double-click the cell under Limits and type them, as 0.4..0.9 or >= 0.")}
        </p>
      )}
      <LimitsIn path={entry} />
      <ElementForm path={entry} />
      {fields.zone && <MapForm path={entry} field="zone" layout={zoneLayout(false)} datum={text(fields.datum) || "origin"} />}
      {fields.fit && <MapForm path={entry} field="fit" layout={fitLayout(true)} datum="" />}
      {(fields.unknowns || fields.equations) && <Grid label={t("Loop")} rows={[entry]} columns={loop} />}
      {((result?.limits && !throughFeatures) || wayOf(fields)) && <ClosingForm path={entry} links={closingLinks(project, result)} />}
      {result?.error && <Notice kind="error">{errorOf(result)}</Notice>}
      {result && !result.error && <Analysis id={id} drawn={result} geometry={geometry} />}
    </Page>
  );
}
