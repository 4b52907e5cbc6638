import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { PiecesRow, PiecesTrace } from "../../api/types";
import { capital, exact } from "../../figures/format";
import { language, t } from "../../language/language";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { Entry } from "../../ui/Entry";
import { Failure, Page } from "../../ui/Page";
import { decisionText } from "./deeds";
import { type Filter, Filters, Pager } from "./Paging";
import { atRevision, pageSize, queryOf } from "./query";
import { Whereabouts } from "./Standing";
import { TraceForm } from "./TraceForm";

const whens: Record<string, string> = { before: t("before|change"), between: t("between|change"), after: t("after|change") };
const withins: Record<string, [title: string, tone: string]> = {
  both: [t("Both|limits"), "none"],
  old: [t("Only the old|limits"), "fail"],
  new: [t("Only the new|limits"), "error"],
  neither: [t("Neither|limits"), "fail"],
};

function Row({ row, ofChange }: { row: PiecesRow; ofChange: boolean }): VNode {
  const project = useProject();
  const [within, tone] = withins[row.within ?? ""] ?? [];
  const value = row.value === undefined ? <span class="quiet">{t("not measured|piece")}</span> : exact(row.value);
  return (
    <tr>
      <td>
        <Whereabouts build={row.build} name={row.build_name} decision={row.decision} /> <span class="quiet">{row.date}</span>
      </td>
      {ofChange && <td>{whens[row.when ?? ""]}</td>}
      <td class="wrap">
        {nameOrId(project.model, `parts/${row.part}`)}{" "}
        {row.serial && <a href={project.url("pieces", `${row.part}.${row.serial}`)}>{row.serial}</a>}
      </td>
      <td class="wrap">{row.of && <Entry path={`dimensions/${row.of}`} />}</td>
      <td class="right">{row.superseded ? <del title={t("This value does not count.")}>{value}</del> : value}</td>
      <td>{ofChange ? within && <span class={`badge ${tone}`}>{within}</span> : row.batch}</td>
      <td class="wrap">{row.decision && `${row.concession}: ${decisionText(row.decision)}`}</td>
    </tr>
  );
}

function filtersOf({ counts, changes }: PiecesTrace): Filter[] {
  const filter = (name: string, title: string): Filter => [name, title, counts?.[name] ?? 0];
  const all: Filter = ["", t("All|pieces"), undefined];
  if (!changes)
    return [all, filter("built", t("Units|built")), filter("free", t("Free pieces|trace")), filter("scrapped", t("Scrapped|pieces"))];
  return [
    all,
    filter("before", t("Built before")),
    ...(counts?.between ? [filter("between", t("Built between"))] : []),
    filter("after", t("Built after")),
    filter("differs", t("Units judged differently")),
    filter("free", t("Free pieces judged differently")),
  ];
}

function Meaning({ trace }: { trace: PiecesTrace }): VNode {
  return (
    <>
      {trace.concessions?.map((each) => (
        <p key={each.id}>
          <b>
            {each.id}: {capital(decisionText(each.decision, each.with))}.
          </b>{" "}
          <q>{each.reason}</q>
        </p>
      ))}
      {trace.changes && (
        <>
          <div class="piece-sizes">
            {trace.changes.map(({ dimension, old, new: now }) => (
              <span key={dimension}>
                <Entry path={`dimensions/${dimension}`} /> <del>{old}</del> → <b>{now}</b>
              </span>
            ))}
          </div>
          <p class="quiet prose">
            {t(
              "A unit is before or after the change by the baseline that it was built to or, if it names none, by when it was recorded. It is judged differently if a measured size is within one set of limits and not the other.",
            )}
          </p>
        </>
      )}
    </>
  );
}

export function Trace(): VNode {
  const project = useProject();
  const start = queryOf("serial", "batch", "change", "dimension", "from", "to", "from_baseline", "to_baseline");
  const asked = Object.keys(start).length > 0;
  const query = { ...start, ...queryOf("only") };
  const path = atRevision(project, "trace", { ...query, ...queryOf("offset"), limit: pageSize });
  const { data: trace, error, busy } = useDocument<PiecesTrace>(asked ? path : null);
  const download = (format: string): VNode => (
    <a key={format} class="button" download href={`/api/v1/${atRevision(project, "trace/sheet", { ...query, format, lang: language })}`}>
      ↓ {format.toUpperCase()}
    </a>
  );
  const ofChange = Boolean(trace?.changes);
  return (
    <Page
      title={t("Traceability")}
      lead={t("From a serial, a batch or a change of tolerance to every unit that it touched.")}
      tools={trace && trace.total > 0 && <div class="piece-tools">{["xlsx", "csv"].map(download)}</div>}
    >
      <TraceForm key={JSON.stringify(start)} query={start} />
      <Failure error={error} />
      {trace && (
        <div class="stack" data-stale={busy}>
          <Meaning trace={trace} />
          <Filters name="only" filters={filtersOf(trace)} />
          {trace.total === 0 ? (
            <p class="empty">{t("No unit or piece is of this kind.")}</p>
          ) : (
            <table class="list">
              <thead>
                <tr>
                  <th>{t("Unit|built")}</th>
                  {ofChange && <th>{t("Built|when")}</th>}
                  <th>{t("Piece|trace")}</th>
                  <th>{t("Size")}</th>
                  <th class="right">{t("Value")}</th>
                  <th>{ofChange ? t("Within which limits") : t("Batch")}</th>
                  <th>{t("Concession|piece")}</th>
                </tr>
              </thead>
              <tbody>
                {trace.rows?.map((row) => (
                  <Row key={[row.build, row.part, row.serial, row.of, row.batch].join("/")} row={row} ofChange={ofChange} />
                ))}
              </tbody>
            </table>
          )}
          <Pager total={trace.total} />
        </div>
      )}
    </Page>
  );
}
