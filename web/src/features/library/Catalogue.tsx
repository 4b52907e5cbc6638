import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { useDocument } from "../../api/load";
import type { LibraryItem, LibraryPage } from "../../api/types";
import { grouped, when } from "../../figures/format";
import { t } from "../../language/language";
import { address, go, parameter } from "../../state/router";
import { Failure, Page } from "../../ui/Page";
import { itemPath, kindTitles } from "./items";
import { UseIn } from "./UseIn";

const pageSize = 50;

/** Keeps a filter in the address, so that the list is the same on the way back. Another filter starts at the first page. */
function setFilter(name: string, value: string): void {
  const query = new URLSearchParams(address.value.search);
  query.delete("offset");
  if (value) query.set(name, value);
  else query.delete(name);
  go(`${address.value.pathname}?${query}`, true);
}

function Filters(): VNode {
  return (
    <search class="inline library-filters">
      <input
        class="wide"
        type="search"
        aria-label={t("Filter the library")}
        placeholder={t("Filter by name, number or project")}
        value={parameter("text") ?? ""}
        onInput={(event) => setFilter("text", event.currentTarget.value)}
      />
      <select aria-label={t("Kind")} value={parameter("kind") ?? ""} onChange={(event) => setFilter("kind", event.currentTarget.value)}>
        <option value="">{t("All kinds")}</option>
        {Object.entries(kindTitles).map(([kind, title]) => (
          <option key={kind} value={kind}>
            {title}
          </option>
        ))}
      </select>
      <label class="beside">
        <input
          type="checkbox"
          checked={parameter("withdrawn") === "true"}
          onChange={(event) => setFilter("withdrawn", event.currentTarget.checked ? "true" : "")}
        />
        {t("Also withdrawn ones")}
      </label>
    </search>
  );
}

function Row({ item, action }: { item: LibraryItem; action: ComponentChildren }): VNode {
  const { latest } = item;
  return (
    <tr>
      <td class="wrap">
        <a href={`/${itemPath(item)}`}>{latest.name}</a>
        <small>{kindTitles[item.kind]}</small>
      </td>
      <td class="wrap">{latest.number}</td>
      <td>
        <b>{latest.label}</b>
        <small>{when(latest.time)}</small>
      </td>
      <td class="wrap">{latest.project_name || item.project}</td>
      <td class="right">{grouped(item.user_count)}</td>
      <td class="right">{item.withdrawn ? <span class="badge none">{t("Withdrawn|item")}</span> : action}</td>
    </tr>
  );
}

function Paging({ offset, total }: { offset: number; total: number }): VNode | null {
  if (offset === 0 && total <= pageSize) return null;
  const turn = (by: number): void => setFilter("offset", String(Math.max(offset + by, 0)));
  return (
    <div class="buttons">
      <button type="button" disabled={offset === 0} onClick={() => turn(-pageSize)}>
        {t("Previous")}
      </button>
      <span class="quiet">{t("{0} to {1} of {2}|items", offset + 1, Math.min(offset + pageSize, total), grouped(total))}</span>
      <button type="button" disabled={offset + pageSize >= total} onClick={() => turn(pageSize)}>
        {t("Next")}
      </button>
    </div>
  );
}

/** Lists the items of the library, each with a way to use it. */
export function Items({ action }: { action: (item: LibraryItem) => ComponentChildren }): VNode {
  const offset = Number(parameter("offset")) || 0;
  const filters = { text: parameter("text") ?? "", kind: parameter("kind") ?? "", withdrawn: parameter("withdrawn") ?? "" };
  const query = new URLSearchParams({ ...filters, offset: String(offset), limit: String(pageSize) });
  const { data, error, busy } = useDocument<LibraryPage>(`library?${query}`);
  return (
    <>
      <Filters />
      <Failure error={error} />
      {data?.total === 0 && (
        <p class="empty">
          {filters.text || filters.kind
            ? t("No item matches the filter.")
            : t("Nothing is published yet. Open the project that owns a part, a method or a material, and publish it under Shared parts.")}
        </p>
      )}
      {data && data.items.length > 0 && (
        <table class="list" data-stale={busy}>
          <thead>
            <tr>
              <th>{t("Item")}</th>
              <th>{t("Part number")}</th>
              <th>{t("Revision|item")}</th>
              <th>{t("Published by")}</th>
              <th class="right">{t("Projects that use it")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {data.items.map((item) => (
              <Row key={itemPath(item)} item={item} action={action(item)} />
            ))}
          </tbody>
        </table>
      )}
      {data && <Paging offset={offset} total={data.total} />}
    </>
  );
}

export function Catalogue(): VNode {
  const [chosen, setChosen] = useState<LibraryItem>();
  return (
    <Page
      title={t("Library")}
      lead={t(
        "Parts, methods and materials that projects share. A project uses one at a pinned revision, which changes only if it agrees.",
      )}
    >
      <Items
        action={(item) => (
          <button type="button" aria-haspopup="dialog" onClick={() => setChosen(item)}>
            {t("Use in…")}
          </button>
        )}
      />
      {chosen && <UseIn item={chosen} onClose={() => setChosen(undefined)} />}
    </Page>
  );
}
