import type { VNode } from "preact";
import type { LibraryRevision } from "../../api/types";
import { when } from "../../figures/format";
import { t } from "../../language/language";
import { Section } from "../../ui/Page";
import { type ItemKey, itemPath } from "./items";

/** Lists the revisions of an item, newest first. The one with the label `current` is marked. */
export function Revisions({ item, revisions, current }: { item: ItemKey; revisions: LibraryRevision[]; current?: string }): VNode {
  return (
    <Section title={t("Revisions")}>
      <table class="list">
        <tbody>
          {revisions.toReversed().map(({ label, note, author, time }) => (
            <tr key={label} aria-current={label === current ? "true" : undefined}>
              <td>
                <a href={`/${itemPath(item, label)}`}>{t("Revision {0}|item", label)}</a>
              </td>
              <td class="wrap prose library-note">{note}</td>
              <td class="right quiet">
                {author}, {when(time)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
