import type { Prediction, Range, Result, Value } from "../api/types";
import { language, t, words } from "../language/language";
import { isMap, own } from "../state/model";
import type { Sections } from "../state/sections";
import * as decimal from "./decimal";
import * as rates from "./rate";
import * as rounding from "./rounding";
import { atPeak } from "./worn";

/** Returns a format for each number of significant digits. To make one takes far longer than to use it, so each is kept. */
function numberFormats(options: Intl.NumberFormatOptions): (digits: number) => Intl.NumberFormat {
  const made: Intl.NumberFormat[] = [];
  return (digits) => {
    made[digits] ??= new Intl.NumberFormat(language, { ...options, maximumSignificantDigits: digits });
    return made[digits];
  };
}

// By default, a zero that was rounded from below would keep its minus.
const plainFormat = numberFormats({ useGrouping: false, signDisplay: "negative" });
const groupedFormat = numberFormats({});

export function plain(x: number, digits = 9): string {
  return plainFormat(digits).format(x).replace("-", "−");
}

export function signed(x: number, digits = 4): string {
  return (x > 0 ? "+" : "") + plain(x, digits);
}

/** Sets a figure that is already rounded in the user's language. */
export function local(figure: string): string {
  const text = figure.replace("-", "−").replace(/^[<>]/, "$& ");
  return language === "ru" ? text.replace(".", ",") : text;
}

/** Writes a value that has no safe side, such as a mean, to the nearest. */
export function fixed(x: number, places: number): string {
  return local(decimal.fixed(x, places, "nearest"));
}

/** Writes every digit of a value that others are judged by, such as a limit. */
export function exact(x: number): string {
  return plain(x, 15);
}

export function withUnit(text: string, unit: string): string {
  return unit === "°" || unit === "" || unit.startsWith("/") ? text + unit : `${text} ${words(unit)}`;
}

export function span(range: Partial<Range> | undefined, write: (x: number) => string = plain): string {
  if (range?.min === undefined) return range?.max === undefined ? "" : `≤ ${write(range.max)}`;
  return range.max === undefined ? `≥ ${write(range.min)}` : `${write(range.min)} … ${write(range.max)}`;
}

/** Joins the two ends of a range that is already rounded. */
export function between([low, high]: rounding.Pair): string {
  return `${local(low)} … ${local(high)}`;
}

/** Writes the ends of one of a requirement's ranges outward, and each on its own side of the limits. */
export function endsOf(result: Result, range: Range): rounding.Pair {
  return rounding.outward(range, rounding.placesOf(result), result.limits);
}

export function rangeOf(result: Result, range: Range): string {
  return withUnit(between(endsOf(result, range)), result.unit);
}

export function margin(result: Result): string {
  if (result.margin === undefined) return "";
  return withUnit(local(rounding.margin(result.margin, rounding.placesOf(result))), result.unit);
}

export function capability(index: number | undefined): string {
  return index === undefined ? "" : local(rounding.capability(index));
}

/** Sets a rate that is already rounded, with its thousands apart. */
function localRate(figure: string): string {
  return figure.startsWith("<") ? `< ${grouped(Number(figure.slice(1)))}` : grouped(Number(figure));
}

/** Picks the part of a result that says which reject rate is allowed. */
export type Criterion = Pick<Result, "method" | "max_reject_ppm">;

function allowedBy(criterion: Criterion | undefined): number {
  return criterion?.method === "statistical" ? (criterion.max_reject_ppm ?? 0) : 0;
}

function withRateUnit(figure: string, unit: rates.RateUnit): string {
  return unit === "%" ? `${figure}\u00a0%` : `${figure} ppm`;
}

function rateText({ figure, unit }: rates.Rate): string {
  return withRateUnit(localRate(figure), unit);
}

/** Returns a predicted rate and its unit apart. If it is a requirement's, it stays on its own side of the rate that is allowed. */
export function rateParts(p: Prediction, criterion?: Criterion): rates.Rate {
  const { figure, unit } = rates.predicted(p, allowedBy(criterion));
  return { figure: localRate(figure), unit };
}

/** Writes a predicted rate with its unit, such as 627 ppm or 44 %. */
export function rate(p: Prediction | undefined, criterion?: Criterion): string {
  return p ? rateText(rates.predicted(p, allowedBy(criterion))) : "";
}

/** Makes a prediction of a bare rate in ppm. One that is not precise is written with no more than three digits. */
export function bareRate(ppm: number, precise = true): Prediction {
  return { reject_ppm: ppm, low: precise ? ppm : 0, high: ppm, by: "exact" };
}

/** Writes the rate that a requirement allows, in the unit of its prediction. */
export function allowance({ prediction, max_reject_ppm }: Pick<Result, "prediction" | "max_reject_ppm">): string {
  return rateText(rates.allowance(prediction?.reject_ppm ?? 0, max_reject_ppm ?? 0));
}

/** A rate, with what it is judged by if it is a requirement's. */
export type Judged = Pick<Result, "prediction"> & Criterion;

/** Writes a change such as 627 → 1,781 ppm, or 97 % → 12 ppm. It is empty if a side has no rate, or if both read the same. */
export function rateChange(before: Judged | undefined, after: Judged | undefined): string {
  if (!before?.prediction || !after?.prediction) return "";
  const [from, to] = rates.change(before.prediction, after.prediction, allowedBy(before), allowedBy(after));
  if (from.unit !== to.unit) return `${rateText(from)} → ${rateText(to)}`;
  return from.figure === to.figure ? "" : `${localRate(from.figure)} → ${rateText(to)}`;
}

/** Writes how a rate changes under one criterion, or the rate alone if it does not. */
export function rateAfter(before: Prediction | undefined, after: Prediction | undefined, criterion?: Criterion): string {
  return rateChange({ ...criterion, prediction: before }, { ...criterion, prediction: after }) || rate(after, criterion);
}

/** Writes a power of ten of ppm, as the mark of an axis. */
export function decadeOfRates(decade: number): string {
  return decade >= 4 ? withRateUnit(grouped(10 ** (decade - 4), 1), "%") : withRateUnit(grouped(10 ** decade, 1), "ppm");
}

export function goodShare(p: Prediction): string {
  return `${local(rounding.goodShare(p))}\u00a0%`;
}

/** Says how a prediction was obtained, and how sure it is. */
export function provenance(p: Prediction, criterion?: Criterion): string {
  if (p.by === "normal_theory" || p.by === "independent") return t("first estimate");
  const by = p.by === "monte_carlo" ? t("Monte Carlo") : words(p.by);
  if (p.upper_bound) return t("{0}, no reject found", by);
  const allowed = allowedBy(criterion);
  const ends = rates.interval(p, allowed)?.map(localRate).join(" … ");
  return ends ? `${by}, 95 %: ${withRateUnit(ends, rates.unitOf(p.reject_ppm, allowed))}` : by;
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
export function place(path: string, sections: Sections): string {
  const keys = path.split("/");
  const [section = "", member = ""] = keys;
  if (sections.isSingle(section)) {
    if (!sections.heldBy(section).includes(member)) return keys.map(words).join(" › ");
    keys.shift();
  }
  return keys.map((key, i) => (i % 2 ? key : words(key))).join(" › ");
}

const dateLocale = language === "en" ? "en-GB" : language;
const timeFormat = new Intl.DateTimeFormat(dateLocale, { timeStyle: "short" });
const dateAndTimeFormat = new Intl.DateTimeFormat(dateLocale, { dateStyle: "medium", timeStyle: "short" });

export function when(time: string): string {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  if (Number.isNaN(date.getTime())) return time; // A format would throw.
  return (today ? timeFormat : dateAndTimeFormat).format(date);
}

export function grouped(n: number, digits = 15): string {
  return groupedFormat(digits).format(n);
}

export function hours(value: number): string {
  return withUnit(grouped(Number(rounding.hours(value))), "h");
}

/** Says which moment of the life a worn view's figures are of. It says nothing where nothing wears. */
export function moment({ peak, band }: Result): string {
  if (!band) return "";
  if (!peak) return t("at the end of the life");
  if (peak.renewed) return t("worst just after the replacement at {0}", hours(peak.hours));
  return peak.hours === 0 ? t("worst when new") : t("worst at {0}", hours(peak.hours));
}

export interface View {
  key: "" | "made" | "worn" | `in.${string}`;
  title: string;
  condition?: string;
  result: Result;
}

export function conditionKey(condition: string): View["key"] {
  return `in.${condition}`;
}

/**
 * Returns the views that a requirement has, as drawn first. The worn one is at its worst moment. Its conditions come last, and those
 * are the ones that are listed, in that order.
 */
export function viewsOf(drawn: Result, conditions = Object.keys(drawn.conditions ?? {})): View[] {
  const all: (Omit<View, "result"> & { result?: Result })[] = [
    { key: "", title: t("as drawn"), result: drawn },
    { key: "made", title: t("as made"), result: drawn.made },
    { key: "worn", title: t("worn"), result: drawn.worn && atPeak(drawn.worn) },
    ...conditions.map((name) => ({
      key: conditionKey(name),
      title: t("in {0}|condition", name),
      condition: name,
      result: own(drawn.conditions, name),
    })),
  ];
  return all.filter((view): view is View => view.result !== undefined);
}

/** Returns a requirement in one view, if it has that. */
export function inView(drawn: Result | undefined, key: View["key"]): Result | undefined {
  return drawn && viewsOf(drawn).find((view) => view.key === key)?.result;
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Writes a day, such as 2027-03-31, as the user's language does. */
export function day(date: string): string {
  return new Date(date).toLocaleDateString(dateLocale, { dateStyle: "medium", timeZone: "UTC" });
}
