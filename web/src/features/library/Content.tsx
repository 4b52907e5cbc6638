import type { VNode } from "preact";
import type { Fields, Value } from "../../api/types";
import { shown, text } from "../../figures/format";
import { t, words } from "../../language/language";
import { isMap } from "../../state/model";
import { Named } from "../../ui/Entry";
import { Section } from "../../ui/Page";

function entriesOf(section: Value | undefined): [string, Fields][] {
  return Object.entries(isMap(section) ? section : {}).map(([id, fields]) => [id, isMap(fields) ? fields : {}]);
}

function figuresOf({ name: _, ...fields }: Fields): string {
  return shown(undefined, fields);
}

function batchOf({ of, values, count }: Fields): string {
  const measured = Array.isArray(values) ? values.length : Number(count);
  return `${text(of)}: ${t("{0, plural, one {# value} other {# values}}", measured)}`;
}

function planOf({ cuts }: Fields): string {
  return t("{0, plural, one {# cut} other {# cuts}}", entriesOf(cuts).length);
}

/** Shows what a revision of an item holds. */
export function Content({ content }: { content: Fields }): VNode {
  const sizes = entriesOf(content.dimensions);
  const features = entriesOf(content.parts).flatMap(([, part]) => entriesOf(part.features));
  const kinds: [string, [string, Fields][], (fields: Fields) => string][] = [
    ["feature", features, figuresOf],
    ["process", entriesOf(content.processes), planOf],
    ["measurement", entriesOf(content.measurements), batchOf],
    ["method", entriesOf(content.methods), figuresOf],
    ["material", entriesOf(content.materials), figuresOf],
  ];
  const others = kinds.flatMap(([noun, entries, describe]) => entries.map(([id, fields]) => ({ noun, id, fields, describe })));
  return (
    <>
      {sizes.length > 0 && (
        <Section title={t("Dimensions")} lead={words(text(content.units) || "mm")}>
          <table class="list">
            <thead>
              <tr>
                <th>{t("Dimension")}</th>
                <th>{t("Size")}</th>
                <th>{t("From")}</th>
                <th>{t("To")}</th>
              </tr>
            </thead>
            <tbody>
              {sizes.map(([id, { name, size, from, to }]) => (
                <tr key={id}>
                  <td class="wrap">
                    <Named name={text(name)} id={id} />
                  </td>
                  <td class="strong">{text(size)}</td>
                  <td class="quiet">{text(from)}</td>
                  <td class="quiet">{text(to)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </Section>
      )}
      {others.length > 0 && (
        <Section title={sizes.length > 0 ? t("It also holds") : t("It holds")}>
          <table class="list">
            <tbody>
              {others.map(({ noun, id, fields, describe }) => (
                <tr key={`${noun} ${id}`}>
                  <td class="wrap">
                    <Named name={text(fields.name)} id={id} /> <span class="quiet">{words(noun)}</span>
                  </td>
                  <td class="wrap">
                    <div class="clamped">{describe(fields)}</div>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </Section>
      )}
    </>
  );
}
