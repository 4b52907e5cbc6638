import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { PiecesList, PiecesListed } from "../../api/types";
import { exact } from "../../figures/format";
import { rich, t } from "../../language/language";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { go, parameter } from "../../state/router";
import { Failure, Page } from "../../ui/Page";
import { Filters, Pager } from "./Paging";
import { atRevision, pageSize, queryOf, withQuery } from "./query";
import { Decided, excessText, useMayAsk, Whereabouts } from "./Standing";
import { Suggestions } from "./Widening";

const mostSizes = 4;

function Row({ piece }: { piece: PiecesListed }): VNode {
  const project = useProject();
  const sizes = Object.entries(piece.sizes ?? {}).sort(([, a], [, b]) => Number(Boolean(b.excess)) - Number(Boolean(a.excess)));
  return (
    <tr>
      <td class="wrap strong">
        <a href={project.url("pieces", piece.full_name)}>{piece.full_name.slice(piece.part.length + 1)}</a>
      </td>
      <td>{nameOrId(project.model, `parts/${piece.part}`)}</td>
      <td class="wrap">
        <div class="piece-sizes">
          {sizes.slice(0, mostSizes).map(([of, size]) => (
            <span key={of}>
              <span class="quiet">{nameOrId(project.model, `dimensions/${of}`)}</span> {exact(size.value)}{" "}
              {size.excess && <b class="bad">{excessText(size)}</b>}{" "}
              {piece.conflicting?.includes(of) && <span class="badge error">{t("Values differ")}</span>}
            </span>
          ))}
          {sizes.length > mostSizes && <span class="quiet">{t("and {0} more", sizes.length - mostSizes)}</span>}
        </div>
      </td>
      <td>
        <Whereabouts build={piece.build} name={piece.build_name} decision={piece.decision} />
      </td>
      <td>
        <Decided piece={piece} fullName={piece.full_name} />
      </td>
    </tr>
  );
}

function Search({ list, busy }: { list: PiecesList | undefined; busy: boolean }): VNode {
  const project = useProject();
  /** Opens the piece that is meant. A scanner's Enter may come before the list has caught up, and then the piece's own page looks for it. */
  function onSubmit(event: Event): void {
    event.preventDefault();
    const [serial, part] = [parameter("search")?.trim(), parameter("part")];
    if (!serial) return;
    const typed = part && !serial.startsWith(`${part}.`) ? `${part}.${serial}` : serial;
    const found = (list?.pieces ?? []).filter(
      (piece) => list?.total === 1 || [serial, `${piece.part}.${serial}`].includes(piece.full_name),
    );
    const meant = busy ? typed : found.length === 1 && found[0]?.full_name;
    if (meant) go(project.url("pieces", meant));
  }
  const count = (state: string): number | undefined => (list ? (list.counts?.[state] ?? 0) : undefined);
  return (
    <form class="inline" onSubmit={onSubmit}>
      <input
        type="search"
        aria-label={t("Serial or unit")}
        placeholder={t("Serial or unit")}
        value={parameter("search") ?? ""}
        onInput={(event) => go(withQuery({ search: event.currentTarget.value }), true)}
      />
      <select
        aria-label={t("Part")}
        value={parameter("part") ?? ""}
        onChange={(event) => go(withQuery({ part: event.currentTarget.value }))}
      >
        <option value="">{t("Every part")}</option>
        {list?.parts?.map((part) => (
          <option key={part} value={part}>
            {nameOrId(project.model, `parts/${part}`)}
          </option>
        ))}
      </select>
      <Filters
        name="state"
        filters={[
          ["", t("All|pieces"), count("all")],
          ["free", t("Free|pieces"), count("free")],
          ["built", t("Built|pieces"), count("built")],
          ["out", t("Out of limits|pieces"), count("out")],
          ["undecided", t("Undecided|piece"), count("undecided")],
          ["scrapped", t("Scrapped|pieces"), count("scrapped")],
        ]}
      />
    </form>
  );
}

export function List(): VNode {
  const project = useProject();
  const query = { ...queryOf("search", "part", "state", "offset"), limit: pageSize };
  const { data: list, error, busy } = useDocument<PiecesList>(atRevision(project, "pieces", query));
  const none = list?.parts?.length === 0;
  return (
    <Page
      title={t("Pieces")}
      lead={t("Each part that has a serial, against the limits of its drawing.")}
      tools={
        <div class="piece-tools">
          <a class="button" href={project.url("pieces", "trace")}>
            {t("Trace|verb")}
          </a>
          <a class="button primary" href={project.url("pieces", "ask")}>
            {useMayAsk() ? t("Ask for a concession") : t("Try a piece")}
          </a>
        </div>
      }
    >
      <Suggestions />
      {!none && <Search list={list} busy={busy} />}
      <Failure error={error} />
      {none && (
        <p class="empty">
          {rich(
            "No piece has a serial yet. Record a batch with serials under {0}, or enter one piece to ask for a concession.",
            <a href={project.url("measurements")}>{t("Measurements")}</a>,
          )}
        </p>
      )}
      {list?.total === 0 && !none && <p class="empty">{t("No piece passes this filter.")}</p>}
      {list && list.total > 0 && (
        <table class="list" data-stale={busy}>
          <thead>
            <tr>
              <th>{t("Serial|piece")}</th>
              <th>{t("Part")}</th>
              <th>{t("Measured sizes|piece")}</th>
              <th>{t("Unit|built")}</th>
              <th>{t("Concession|piece")}</th>
            </tr>
          </thead>
          <tbody>
            {list.pieces?.map((piece) => (
              <Row key={piece.full_name} piece={piece} />
            ))}
          </tbody>
        </table>
      )}
      {list && <Pager total={list.total} />}
    </Page>
  );
}
