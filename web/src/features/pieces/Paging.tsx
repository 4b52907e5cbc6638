import type { VNode } from "preact";
import { grouped } from "../../figures/format";
import { t } from "../../language/language";
import { parameter } from "../../state/router";
import { pageSize, withQuery } from "./query";

export function Pager({ total }: { total: number }): VNode | null {
  const offset = Number(parameter("offset")) || 0;
  if (total <= pageSize && offset === 0) return null;
  return (
    <nav class="piece-pager" aria-label={t("Pages of the list")}>
      <span class="quiet">
        {t("Rows {0}–{1} of {2}", grouped(Math.min(offset + 1, total)), grouped(Math.min(offset + pageSize, total)), grouped(total))}
      </span>
      {offset > 0 && <a href={withQuery({ offset: Math.max(Math.min(offset, total) - pageSize, 0) })}>{t("← Previous rows")}</a>}
      {offset + pageSize < total && <a href={withQuery({ offset: offset + pageSize })}>{t("Next rows →")}</a>}
    </nav>
  );
}

export type Filter = [value: string, title: string, count: number | undefined];

/** Offers the values of one parameter of the address, each with how many there are of it. */
export function Filters({ name, filters }: { name: string; filters: Filter[] }): VNode {
  return (
    <nav class="tabs piece-filters" aria-label={t("Filter of the list")}>
      {filters.map(([value, title, count]) => (
        <a key={value} href={withQuery({ [name]: value })} aria-current={value === (parameter(name) ?? "") ? "page" : undefined}>
          {title} {count !== undefined && <span class="quiet">{grouped(count)}</span>}
        </a>
      ))}
    </nav>
  );
}
