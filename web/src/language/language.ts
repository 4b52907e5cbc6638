// The interface is written in English, and each text is its own key in ru.json: the type checker finds one that is missing.
// A key may end in "|context" to tell two meanings apart, and {0} stands for the first argument.

import type { ComponentChildren } from "preact";
import russian from "./ru.json";
import vocabulary from "./terms.ru.json";

export type Language = "en" | "ru";
export type Text = keyof typeof russian;

const stored = "tolchain.language";

/** It holds for the life of the page, so a text may be a constant. */
export const language: Language = (localStorage.getItem(stored) ?? navigator.language).startsWith("ru") ? "ru" : "en";

export function speak(chosen: Language): void {
  localStorage.setItem(stored, chosen);
  location.reload();
}

function fill<T>(key: Text, values: T[]): (string | T | undefined)[] {
  const text = language === "ru" ? russian[key] : key.replace(/\|.*/, "");
  return text.split(/\{(\d)\}/).map((piece, i) => (i % 2 ? values[Number(piece)] : piece));
}

export function t(key: Text, ...values: (string | number | undefined)[]): string {
  return fill(key, values).join("");
}

/** Is t for a sentence with links or other elements in it. */
export function rich(key: Text, ...values: ComponentChildren[]): ComponentChildren {
  return fill(key, values);
}

const terms = new Map(language === "ru" ? Object.entries(vocabulary) : []);

/** Returns a word of the model or of the API, such as worst_case, as it is shown. */
export function words(key: string): string {
  const [first = "", ...members] = key.split("."); // a field may be one such as cost.b
  return [terms.get(first) ?? first.replaceAll("_", " "), ...members].join(".");
}

const russianPlurals = new Intl.PluralRules("ru");

const nouns = {
  characteristic: ["характеристику", "характеристики", "характеристик"],
  combination: ["сочетание", "сочетания", "сочетаний"],
  edge: ["связь", "связи", "связей"],
  edit: ["правка", "правки", "правок"],
  part: ["деталь", "детали", "деталей"],
  plan: ["вариант", "варианта", "вариантов"],
  requirement: ["требование", "требования", "требований"],
};

export function count(n: number, noun: keyof typeof nouns): string {
  const form = language === "ru" ? nouns[noun][["one", "few", "many"].indexOf(russianPlurals.select(n))] : noun + (n === 1 ? "" : "s");
  return `${n.toLocaleString(language)} ${form}`;
}
