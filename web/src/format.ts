import { language, t, words } from "./language/language";
import { isMap } from "./state/model";
import type { Prediction, Range, Result, Value } from "./state/types";

export function plain(x: number, digits = 9): string {
  return x.toLocaleString(language, { maximumSignificantDigits: digits, useGrouping: false }).replace("-", "−");
}

export function signed(x: number, digits = 4): string {
  return (x > 0 ? "+" : "") + plain(x, digits);
}

export function fixed(x: number, places: number): string {
  const text = x.toFixed(places);
  return text.replace("-", Number(text) === 0 ? "" : "−").replace(".", language === "ru" ? "," : ".");
}

/** Returns the decimal places that give about three digits of a spread. */
export function placesFor(spread: number): number {
  return spread > 0 ? Math.min(Math.max(2 - Math.floor(Math.log10(spread) + 1e-9), 0), 12) : 3;
}

/** A requirement that is close to a limit gets one place more, so that rounding does not hide on which side it lies. */
export function placesOf(result: Result): number {
  const range = result.worst_case ?? result.rss;
  const limits = (result.limits?.max ?? Number.POSITIVE_INFINITY) - (result.limits?.min ?? Number.NEGATIVE_INFINITY);
  const places = placesFor(range ? Math.min(range.max - range.min, limits) : 0);
  const units = Math.abs(result.margin ?? 0) * 10 ** places;
  return units < 3 && Math.abs(units - Math.round(units)) > 0.05 ? places + 1 : places;
}

export function withUnit(text: string, unit: string): string {
  return unit === "°" || unit === "" || unit.startsWith("/") ? text + unit : `${text} ${words(unit)}`;
}

export function span(range: Partial<Range> | undefined, write: (x: number) => string = plain): string {
  if (range?.min === undefined) return range?.max === undefined ? "" : `≤ ${write(range.max)}`;
  return range.max === undefined ? `≥ ${write(range.min)}` : `${write(range.min)} … ${write(range.max)}`;
}

/** A margin is never rounded to zero: its sign is the verdict. */
export function margin(result: Result): string {
  if (result.margin === undefined) return "";
  const text = fixed(result.margin, placesOf(result));
  const lost = result.margin !== 0 && !/[1-9]/.test(text);
  return withUnit(lost ? signed(result.margin, 2) : (result.margin > 0 ? "+" : "") + text, result.unit);
}

export function ppm(rate: number, exact = true): string {
  if (rate > 0 && rate < 0.001) return `< ${plain(0.001)}`;
  return rate.toLocaleString(
    language,
    exact && rate >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: rate > 999_000 ? 6 : 3 },
  );
}

export function rejects(p: Prediction | undefined): string {
  if (!p) return "";
  const text = ppm(p.reject_ppm, p.high - p.low <= p.reject_ppm / 1000);
  return p.upper_bound && !text.startsWith("<") ? `< ${text}` : text;
}

/** Returns the share of good products, with as many nines as it takes. */
export function goodShare(p: Prediction): string {
  if (p.reject_ppm === 0) return "100\u00a0%";
  if (p.reject_ppm < 0.001) return `> ${fixed(99.9999999, 7)}\u00a0%`;
  return `${p.upper_bound ? "> " : ""}${fixed(100 - p.reject_ppm / 1e4, Math.max(5 - Math.floor(Math.log10(p.reject_ppm)), 1))}\u00a0%`;
}

/** Says how a prediction was obtained, and how sure it is. */
export function provenance(p: Prediction): string {
  if (p.by === "normal_theory" || p.by === "independent") return t("first estimate");
  const by = p.by === "monte_carlo" ? t("Monte Carlo") : words(p.by);
  if (p.upper_bound) return t("{0}, no reject found", by);
  return ppm(p.low, false) === ppm(p.high, false) ? by : `${by}, 95 %: ${ppm(p.low, false)} … ${ppm(p.high, false)}`;
}

export function text(value: Value | undefined): string {
  if (value == null) return "";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map(text).join("; ");
  if (!isMap(value)) return String(value);
  return Object.entries(value)
    .map(([key, member]) => `${key}: ${text(member)}`)
    .join("; ");
}

/** Returns the value of a field as it is read, with the model's own words in the user's language. */
export function shown(field: string | undefined, value: Value | undefined): string {
  const worded = /^(method|distribution|direction|kind|faces|(zone\.)?(type|feature|material))(\.|$)/.test(field ?? "");
  if (typeof value === "number") return plain(value, 15);
  if (typeof value === "boolean" || (worded && typeof value === "string")) return words(text(value));
  if (!isMap(value)) return text(value);
  return Object.entries(value)
    .map(([key, member]) => (field === "faces" ? `${key}: ${shown(field, member)}` : `${field ? key : words(key)}: ${shown(key, member)}`))
    .join("; ");
}

/** Returns a path such as dimensions/gear/size as it is read. Its ids are at the odd places. */
export function place(path: string): string {
  const keys = path.replace(/^service\/(?=links)/, "").split("/");
  return keys.map((key, i) => (i % 2 && keys[0] !== "defaults" && keys[0] !== "service" ? key : words(key))).join(" › ");
}

export function when(time: string): string {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(
    language === "en" ? "en-GB" : language,
    today ? { timeStyle: "short" } : { dateStyle: "medium", timeStyle: "short" },
  );
}

export function grouped(n: number, digits = 15): string {
  return n.toLocaleString(language, { maximumSignificantDigits: digits });
}

export function hours(value: number): string {
  return withUnit(grouped(value, 4), "h");
}

export interface View {
  key: "" | "made" | "worn";
  title: string;
  result: Result;
}

/** Returns the views that a requirement has, as drawn first. */
export function viewsOf(drawn: Result): View[] {
  const all = [
    ["", t("as drawn"), drawn],
    ["made", t("as made"), drawn.made],
    ["worn", t("worn"), drawn.worn],
  ] as const;
  return all.flatMap(([key, title, result]) => (result ? [{ key, title, result }] : []));
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
