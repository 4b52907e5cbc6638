// The server speaks English. Its messages are matched against its own catalogue, by the rule that is given in
// services/internal/language/language.go.

import catalogue from "../../../services/internal/language/messages.ru.json";
import { language, words } from "./language";

const [maxLength, maxDepth] = [2000, 6];

const messages = Object.entries(language === "ru" ? catalogue : {})
  .map(([key, value]) => {
    const pieces = key.replace(/%%|%[-+#]?\d*(\.\d+)?[a-z]/g, (verb) => (verb === "%%" ? "%" : "\0")).split("\0");
    return { key, value: String(value), pieces, literals: pieces.join("").length };
  })
  .sort((a, b) => b.literals - a.literals || (a.key < b.key ? -1 : 1));

function match(text: string, [first = "", ...pieces]: string[]): string[] | undefined {
  const last = pieces.pop();
  if (last === undefined) return text === first ? [] : undefined;
  if (!text.startsWith(first) || !text.slice(first.length).endsWith(last)) return undefined;
  let rest = text.slice(first.length, text.length - last.length);
  const captures: string[] = [];
  for (const piece of pieces) {
    const at = rest.indexOf(piece);
    if (at < 0) return undefined;
    captures.push(rest.slice(0, at));
    rest = rest.slice(at + piece.length);
  }
  return [...captures, rest];
}

function translate(text: string, depth: number): string {
  for (const { pieces, value } of messages) {
    const captures = match(text, pieces);
    if (!captures) continue;
    return value.replace(/\{(\d+)([nt]?)\}/g, (_, place: string, kind: string) => {
      const capture = captures[Number(place)] ?? "";
      if (kind === "n") return capture.replace(/(\d)\.(\d)/g, "$1,$2");
      return kind === "t" && depth < maxDepth ? translate(capture, depth + 1) : capture;
    });
  }
  return text;
}

/** Returns what the server said, in the user's language. */
export function said(text: string | undefined): string {
  return (text ?? "")
    .split("\n")
    .map((line) => (line.length > maxLength ? line : translate(line, 0)))
    .map((line) => (language === "en" ? line : line.replace(/^[a-z_]+(?= ")/, words))) // the field that a text was typed in
    .join("\n");
}
