import type { VNode } from "preact";
import type { Plan } from "../../api/types";
import { plain } from "../../figures/format";
import { t, words } from "../../language/language";
import { nameOf, pathOfSize } from "../../state/names";
import { useProject } from "../../state/project";
import { Badge } from "../../ui/Badge";
import { Named } from "../../ui/Entry";
import { Section } from "../../ui/Page";
import {
  aboutMiddle,
  chainText,
  forTheShop,
  intoMetal,
  needOf,
  operationsOf,
  remainsLimits,
  remainsText,
  sizeLimits,
  spreadOf,
  spreadText,
  stockLimits,
  toleranceText,
} from "./plan";

type Cells = (string | VNode)[];

/** Returns the name of the entry with an id, or "". */
type Namer = (id: string) => string;

interface TableProps {
  titles: string[];
  /** Each starts with an id. */
  rows: Cells[];
  figures: number[];
  namer?: Namer;
}

function Table({ titles, rows, figures, namer }: TableProps): VNode {
  const used = titles.map((_, i) => i).filter((i) => rows.some((cells) => cells[i]));
  const align = (i: number): string | undefined => (figures.includes(i) ? "right" : "wrap");
  return (
    <table class="list figures">
      <thead>
        <tr>
          {used.map((i) => (
            <th key={i} class={align(i)}>
              {titles[i]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells) => (
          <tr key={String(cells[0])}>
            {used.map((i) => (
              <td key={i} class={i === 0 ? "strong" : align(i)}>
                {i === 0 && namer ? <Named name={namer(String(cells[0]))} id={String(cells[0])} /> : cells[i]}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const optional = (x: number | undefined): string => (x === undefined ? "" : spreadText(x));

function OperationSizes({ plan, radial, namer }: { plan: Plan; radial: boolean; namer: Namer }): VNode {
  const sized = operationsOf(plan).filter(([, { treatment }]) => !treatment);
  return (
    <Table
      titles={[
        t("Size|operation"),
        radial ? t("Axis shift") : t("Tolerance"),
        t("Setup error"),
        radial ? t("Diameter") : t("Limits"),
        t("Rounded"),
        t("Into the metal"),
        t("Labour"),
      ]}
      namer={namer}
      figures={[1, 2, 3, 4, 5, 6]}
      rows={sized.map(([id, o]) => [
        id,
        toleranceText(o.tolerance),
        optional(o.setup_error),
        sizeLimits(o),
        aboutMiddle(o.shop ?? {}),
        intoMetal(forTheShop(plan, o), o.into_metal),
        o.labour ? `×${o.labour}` : "",
      ])}
    />
  );
}

function Stocks({ plan, namer }: { plan: Plan; namer: Namer }): VNode | null {
  const rows = operationsOf(plan).flatMap(([id, { stock, passes }]): Cells[] => {
    if (!stock) return [];
    const limit = stock.limit === undefined ? "" : plain(stock.limit);
    const skew = optional(plan.unit === "/100" ? spreadOf(stock) : stock.skew);
    const verdict = stock.verdict ? <Badge key={id} verdict={stock.verdict} /> : "";
    const figures = [stockLimits(stock), stockLimits(stock.shop), limit, String(passes ?? ""), optional(stock.eccentricity), skew];
    return [[id, verdict, ...figures, chainText(stock)]];
  });
  if (rows.length === 0) return null;
  const figures = [t("Stock"), t("When rounded"), t("At most"), t("Passes|of a cut"), t("Eccentricity"), t("Skew")];
  return (
    <Section title={t("Stocks")}>
      <Table
        titles={[t("Cut|operation"), t("Verdict"), ...figures, t("Chain of the stock")]}
        figures={[2, 3, 4, 5, 6, 7]}
        rows={rows}
        namer={namer}
      />
    </Section>
  );
}

function Layers({ plan, namer }: { plan: Plan; namer: Namer }): VNode | null {
  const rows = operationsOf(plan).flatMap(([id, { remains, states }]): Cells[] => {
    if (!remains) return [];
    const verdict = remains.limits ? <Badge key={id} verdict={remains.verdict} /> : "";
    const figures = [remainsText(remains), remainsText(remains.shop), remainsLimits(remains), optional(remains.skew)];
    return [[id, verdict, plan.states?.[states[1]]?.surface ?? "", ...figures, chainText(remains)]];
  });
  if (rows.length === 0) return null;
  const titles = [t("Layer"), t("Verdict"), t("Surface"), t("Remains"), t("When rounded"), t("Limits"), t("Skew"), t("Chain")];
  return (
    <Section title={t("Hardened layers")} lead={t("What is left under the finished surface, coats aside.")}>
      <Table titles={titles} figures={[3, 4, 5, 6]} rows={rows} namer={namer} />
    </Section>
  );
}

/** Lists the figures of a solved plan. Columns that its direction does not have are left out. */
export function Sizes({ id: planId, plan }: { id: string; plan: Plan }): VNode {
  const project = useProject();
  const ofStep: Namer = (id) => nameOf(project.model, pathOfSize(project.model, `${planId}.${id}`));
  const ofDimension: Namer = (id) => nameOf(project.model, `dimensions/${id}`);
  const axial = plan.shop_verdict !== undefined;
  const radial = !axial && plan.unit !== "/100";
  const shop = plan.shop_verdict === "pass" ? t("hold the drawing and every least stock") : t("do not hold the drawing and every limit");
  const unit = plan.unit === "/100" ? t("per 100") : t("in {0}", words(plan.unit ?? ""));
  return (
    <>
      <Section
        title={t("Drawing dimensions")}
        lead={plan.statistical && !radial ? t("Full widths, {0}. RSS decides the verdict.", unit) : t("Full widths, {0}.", unit)}
      >
        <Table
          titles={[t("Dimension"), t("Verdict"), t("Tolerance"), radial ? t("Runout") : t("Worst case"), t("RSS|width"), t("Chain")]}
          namer={ofDimension}
          figures={[2, 3, 4]}
          rows={Object.entries(plan.dimensions ?? {}).map(([id, d]) => {
            const [, has] = needOf(d);
            const [needs] = needOf(d, d.eccentricity === undefined ? d.worst_case : d.rss);
            const [rss] = needOf(d, d.rss);
            return [id, <Badge key={id} verdict={d.verdict} />, has, needs, d.eccentricity === undefined ? rss : "", chainText(d)];
          })}
        />
      </Section>
      <Section title={t("Operation sizes")} lead={axial && t("The rounded sizes were checked again, and {0}.", shop)}>
        <OperationSizes plan={plan} radial={radial} namer={ofStep} />
        {operationsOf(plan).some(([, o]) => o.setup_error) && (
          <p class="quiet">
            {radial
              ? t("A shift is from the axis of the spindle. Measured from its datum, it also has the setup error.")
              : t("A size is from the fixture. Measured from its datum, it also has the setup error.")}
          </p>
        )}
        {operationsOf(plan).some(([, o]) => o.labour) && (
          <p class="quiet">{t("Labour doubles with each IT grade by which a tolerance is tighter than its method holds.")}</p>
        )}
      </Section>
      <Stocks plan={plan} namer={ofStep} />
      <Layers plan={plan} namer={ofStep} />
      {plan.diameters && (
        <Section title={t("Diameters")}>
          <Table
            titles={[t("Surface"), t("Verdict"), t("Dimension"), t("As made"), t("In the blank"), t("Rounded, into the metal")]}
            figures={[3, 4, 5]}
            rows={Object.entries(plan.diameters).map(([id, d]) => [
              id,
              <Badge key={id} verdict={d.verdict} />,
              <Named key={id} name={ofDimension(d.dimension)} id={d.dimension} />,
              sizeLimits(d.made),
              sizeLimits(d.blank),
              intoMetal(d.shop ?? {}, d.into_metal),
            ])}
          />
        </Section>
      )}
    </>
  );
}
