import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Operation, Plan } from "../../api/types";
import { plain, text } from "../../figures/format";
import { t, words } from "../../language/language";
import { fieldOf, own } from "../../state/model";
import { nameOf, nameOrId, pathOfSize, withId } from "../../state/names";
import { type Project, useProject } from "../../state/project";
import { spread } from "../../ui/charts/Arrows";
import { arrow, useWidth } from "../../ui/charts/frame";
import { clipped, keptWithin, linesOf, textWidth } from "./labels";
import {
  aboutMiddle,
  closingsOf,
  forTheShop,
  layerName,
  needOf,
  operationsOf,
  remainsLimits,
  remainsText,
  spreadOf,
  spreadText,
  stockLimits,
  stockName,
  toleranceText,
  treatmentText,
} from "./plan";

const pitch = 25;
/** The names of the surfaces are written in lines this far apart. */
const namePitch = 16;
const leastField = 280;
const titleMargin = 16;
const widestTitle = 300;
const widestSurfaceName = 140;

/** Returns the position of each state. A plan that has none gets some, with the air to the left of every surface. */
function positionsOf(plan: Plan): number[] {
  const states = plan.states ?? [];
  if (states[0]?.position !== undefined) return states.map(({ position = 0 }) => position);
  const positions = states.map(() => 0);
  for (const [, { stock, treatment, states: ends }] of operationsOf(plan)) {
    if (stock) positions[ends[1]] = (positions[stock.states[1]] ?? 0) + 1;
    else if (treatment) positions[ends[1]] = (positions[ends[0]] ?? 0) - (treatment.coat ? 0.4 : 0);
  }
  return positions;
}

/** Places each state: a finished surface by its position, and its earlier ones at even steps beside it, in their order. */
function placeStates(plan: Plan, from: number, to: number): number[] {
  const states = plan.states ?? [];
  const positions = positionsOf(plan);
  const finished = new Map(states.map(({ surface }, i) => [surface, i]));
  const places = new Map([...finished].map(([surface, last], i) => [surface, states[last]?.position ?? i]));
  const x = spread([...places.values()], from + 36, to - 36);
  const depth = Math.min(13, (to - from) / 2 / states.length);
  const levels = new Map<string, number[]>();
  for (const [i, { surface }] of states.entries()) levels.set(surface, [...(levels.get(surface) ?? []), positions[i] ?? 0]);
  return states.map(({ surface }, i) => {
    const rank = (state: number): number => new Set(levels.get(surface)?.filter((level) => level < (positions[state] ?? 0))).size;
    return x(places.get(surface) ?? 0) + depth * (rank(i) - rank(finished.get(surface) ?? i));
  });
}

function mark(verdict: string | undefined): string {
  if (verdict === "pass") return "✓ ";
  return verdict === "fail" ? "✕ " : "";
}

function withLimits(figure: string, limits: string): string {
  return limits ? `${figure} (${limits})` : figure;
}

/** Says what a step takes off, or what is left of its layer, with the limits that it is judged by. */
function remarkOf(plan: Plan, { stock, remains }: Operation): string {
  if (remains) return mark(remains.verdict) + withLimits(t("remains {0}", remainsText(forTheShop(plan, remains))), remainsLimits(remains));
  if (!stock) return "";
  if (stock.min !== undefined) {
    const limit = stock.limit === undefined ? "" : `≤ ${plain(stock.limit)}`;
    return mark(stock.verdict) + withLimits(t("stock {0}", stockLimits(forTheShop(plan, stock))), limit);
  }
  return stock.eccentricity === undefined
    ? t("skew {0}", spreadText(spreadOf(stock)))
    : t("eccentricity {0}", spreadText(stock.eccentricity));
}

/** A row of the chart is a blank size, a step or a drawing dimension. */
interface Row {
  id: string;
  name: string;
  /** Says where a step comes in the plan. */
  place: string;
  kind: "blank" | "cut" | "treatment" | "drawing";
  classes: (string | false | undefined)[];
  states: [number, number];
  label: string;
  remark: string;
}

function stepRows(project: Project, id: string, plan: Plan, lit: string): Row[] {
  const chain = closingsOf(plan).get(lit);
  return operationsOf(plan).map(([key, operation]) => {
    const cut = project.model.get(`processes/${id}/cuts/${key}`);
    const { treatment, stock, remains, states } = operation;
    const size =
      plan.shop_verdict === undefined
        ? toleranceText(operation.tolerance) + (plan.unit === "/100" ? "/100" : "")
        : aboutMiddle((plan.shop_verdict === "pass" && operation.shop) || operation);
    return {
      id: key,
      name: nameOf(project.model, pathOfSize(project.model, `${id}.${key}`)),
      place: cut ? t("op {0}", [cut.op, cut.step].filter((n) => n != null).join(".")) : words("blank"),
      kind: treatment ? "treatment" : (cut && "cut") || "blank",
      classes: [(Boolean(own(chain?.links, key)) || lit === layerName(key)) && "lit", (stock ?? remains)?.verdict === "fail" && "fail"],
      states,
      label: treatment ? treatmentText(treatment) : size,
      remark: remarkOf(plan, operation),
    };
  });
}

function drawingRows(project: Project, plan: Plan, lit: string): Row[] {
  return Object.entries(plan.dimensions ?? {}).map(([key, dimension]) => ({
    id: key,
    name: nameOf(project.model, `dimensions/${key}`),
    place: "",
    kind: "drawing",
    classes: [dimension.verdict, lit === key && "lit"],
    states: dimension.states,
    label: text(project.model.get(`dimensions/${key}`)?.size),
    remark: t("{0} needs {1} of {2}", dimension.verdict === "pass" ? "✓" : "✕", ...needOf(dimension)),
  }));
}

/** Returns the two parts of a row's title: its name or its id, and then the rest. Together they fit a width. */
function titleOf({ id, name, place }: Row, width: number): [string, string] {
  const rest = clipped([name && id, place].filter(Boolean).join(" · "), width / 2);
  return [clipped(name || id, width - textWidth(` ${rest}`)), rest];
}

function widest(labels: string[]): number {
  return Math.max(0, ...labels.map(textWidth));
}

/** A hardened layer is drawn this deep. */
const layerDepth = 20;

interface BandProps {
  operation: Operation;
  x: number[];
  /** The metal lies to the right of the surface if this is 1, and to its left if it is -1. */
  inwards: number;
  from: number;
  to: number;
}

/** Draws a coat, or what remains of a hardened layer under the finished metal, from the row of its step downwards. */
function Band({ operation: { treatment, remains, states }, x, inwards, from, to }: BandProps): VNode | null {
  const [before = 0, after = 0] = states.map((state) => x[state]);
  const box = (a: number, b: number): Record<string, number> => ({ x: Math.min(a, b), y: from, width: Math.abs(a - b), height: to - from });
  if (treatment?.coat) return <rect class="coat hue1" {...box(before, after)} />;
  if (!remains) return null;
  const metal = x[remains.states[1]] ?? 0;
  return <rect class="layer hue0" {...box(metal, metal + inwards * layerDepth)} />;
}

interface RowProps {
  row: Row;
  x: number[];
  y: number;
  width: number;
  titleRoom: number;
  /** The title ends here, and the remark starts there. The size lies between them. */
  field: [from: number, to: number];
}

/** Returns a row's label with its middle: over its arrow, or beside a treated surface on the side that has more room. */
function placeLabel({ row, x, field: [from, to] }: RowProps): [label: string, middle: number] {
  const [a = 0, b = 0] = row.states.map((state) => x[state]);
  if (row.kind !== "treatment") return [row.label, keptWithin((a + b) / 2, row.label, from, to)];
  const gap = layerDepth + 20;
  const label = clipped(row.label, Math.max(b - from, to - b) - gap);
  const aside = gap + textWidth(label) / 2;
  return [label, b > (from + to) / 2 ? b - aside : b + aside];
}

function ChartRow(props: RowProps): VNode {
  const { row, x, y, width, titleRoom } = props;
  const [a = 0, b = 0] = row.states.map((state) => x[state]);
  const [first, rest] = titleOf(row, titleRoom);
  const [label, middle] = placeLabel(props);
  const treated = row.kind === "treatment";
  return (
    <g class={[row.kind, ...row.classes].filter(Boolean).join(" ")} data-row={row.id}>
      <rect class="band" x="0" y={y - pitch + 8} width={width} height={pitch - 1} rx="3" />
      <text x="6" y={y - 1}>
        {first.endsWith("…") && <title>{withId(row.name, row.id)}</title>}
        <tspan class="strong">{first}</tspan> {rest}
      </text>
      <text x={middle} y={treated ? y - 1 : y - 6} text-anchor="middle" class="strong haloed">
        {label !== row.label && <title>{row.label}</title>}
        {label}
      </text>
      {treated && <rect class="mark" x={b - 4} y={y - 9} width="8" height="8" />}
      {!treated && <path d={row.kind === "cut" ? arrow(a, b, y) : arrow((a + b) / 2, a, y) + arrow((a + b) / 2, b, y)} />}
      {row.kind === "cut" && <circle cx={a} cy={y} r="3" />}
      <text x={width - 6} y={y - 1} text-anchor="end" class="remark">
        {row.remark}
      </text>
    </g>
  );
}

/** Draws the surfaces as vertical lines, a row for each blank size and step, the stocks hatched, and the drawing below. */
export function ToleranceChart({ id, plan, lit }: { id: string; plan: Plan; lit: string }): VNode {
  const project = useProject();
  const [holder, room] = useWidth();
  const hatch = useId();
  const operations = operationsOf(plan);
  const [steps, dimensions] = [stepRows(project, id, plan, lit), drawingRows(project, plan, lit)];
  const rows = [...steps, ...dimensions];
  const finished = [...new Map(plan.states?.map(({ surface }, state) => [surface, state]))];
  const titleRoom = Math.min(widestTitle, Math.max(room / 4, 200));
  const left = titleMargin + widest(rows.map((row) => titleOf(row, titleRoom).join(" ")));
  const right = titleMargin + widest(rows.map(({ remark }) => remark));
  const sizes = rows.filter(({ kind }) => kind !== "treatment").map(({ label }) => label);
  // A chart that needs more room than it has is scrolled, and not squeezed.
  const width = Math.max(room, left + right + Math.max(widest(sizes), 22 * finished.length, leastField));
  const field: RowProps["field"] = [left, width - right];
  const x = placeStates(plan, ...field);
  const names = finished.map(([surface, state]) => {
    const label = clipped(surface, widestSurfaceName);
    return { surface, label, line: x[state] ?? 0, x: keptWithin(x[state] ?? 0, label, 0, width) };
  });
  const lines = linesOf(names);
  const top = 30 + namePitch * Math.max(0, ...lines);
  const nameBase = (i: number): number => top - 16 - namePitch * (lines[i] ?? 0);
  const y = (row: number): number => top + pitch * (row + 0.7);
  const rule = y(operations.length - 0.4);
  const bottom = rule + pitch * dimensions.length + 8;
  const chain = closingsOf(plan).get(lit);
  const setups = Object.keys(chain?.setups ?? {});
  const axial = plan.shop_verdict !== undefined;
  const rounded = plan.shop_verdict === "pass";
  const cuts = operations.filter(([key]) => own(plan.cuts, key));
  const part = project.model.get(`parts/${text(project.model.get(`processes/${id}`)?.part)}`);
  const inwards = ({ states }: Operation): number =>
    axial && fieldOf(part, `faces.${plan.states?.[states[1]]?.surface}`) === "right" ? -1 : 1;
  const isCut = (surface: string): boolean => cuts.some(([, o]) => !o.treatment && plan.states?.[o.states[1]]?.surface === surface);
  const has = (what: "coat" | "layer"): boolean => operations.some(([, { treatment }]) => treatment?.[what]);

  return (
    <div class="chart tolerance-chart figures" ref={holder} tabIndex={width > room ? 0 : undefined}>
      <svg width={width} height={bottom + 2} role="img" aria-label={t("The tolerance chart of {0}", id)}>
        <pattern id={hatch} width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
          <path class="hatch" d="M1,0v5" />
        </pattern>
        {cuts.map(([key, operation]) => (
          <Band key={`band ${key}`} operation={operation} x={x} inwards={inwards(operation)} from={y(operation.order) - 5} to={rule} />
        ))}
        {cuts.map(([key, { stock, order }]) => {
          const [a = 0, b = 0] = stock?.states.map((state) => x[state]) ?? [];
          const box = { x: Math.min(a, b), y: top - 6, width: Math.abs(a - b), height: y(order) - top + 6 };
          const classes = ["stock", lit === stockName(key) && "lit", stock?.verdict === "fail" && "fail"];
          return stock && <rect key={key} class={classes.filter(Boolean).join(" ")} {...box} fill={`url(#${hatch})`} />;
        })}
        {names.map(({ surface, line }, i) => (
          <path key={surface} class={isCut(surface) ? "surface" : "surface rough"} d={`M${line},${nameBase(i) + 5}V${bottom}`} />
        ))}
        {names.map(({ surface, label, x: middle }, i) => (
          <text key={`name ${surface}`} x={middle} y={nameBase(i)} text-anchor="middle" class="strong">
            {label}
          </text>
        ))}
        {steps.map((row, i) => (
          <ChartRow key={`step ${row.id}`} row={row} x={x} y={y(i)} width={width} titleRoom={titleRoom} field={field} />
        ))}
        <path class="axis" d={`M0,${rule}H${width}`} />
        {dimensions.map((row, i) => (
          <ChartRow
            key={`drawing ${row.id}`}
            row={row}
            x={x}
            y={rule + pitch * (i + 0.9)}
            width={width}
            titleRoom={titleRoom}
            field={field}
          />
        ))}
      </svg>
      <p class="legend">
        <span>{t("● datum")}</span>
        <span>{t("▸ the surface that is cut")}</span>
        <span>{t("▨ stock")}</span>
        {operations.some(([, { treatment }]) => treatment) && <span>{t("■ treatment")}</span>}
        {has("layer") && <span class="swatch layer hue0">{t("hardened layer")}</span>}
        {has("coat") && <span class="swatch coat hue1">{t("coat|step")}</span>}
        {operations.some(([, o]) => o.stock?.verdict || o.remains?.limits) && <span>{t("limits in brackets")}</span>}
        <span>{t("shaded rows: the chain of {0}", nameOrId(project.model, `dimensions/${lit}`, lit))}</span>
        {setups.length > 0 && <span>{t("with the setup error of op {0}", setups.join(", "))}</span>}
        {axial && <span>{rounded ? t("sizes rounded for the shop") : t("sizes not rounded")}</span>}
        <span>{t("not to scale")}</span>
      </p>
    </div>
  );
}
