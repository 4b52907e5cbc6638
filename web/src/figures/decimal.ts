// This file does the decimal arithmetic for the rule of rounding. It mirrors services/internal/figures/decimal.go.

export type Direction = "down" | "nearest" | "up";

/** This is the greatest power of ten that a float holds exactly. */
const maxPlaces = 22;
/** A value may take this many more places, if they write it exactly. */
const extraPlaces = 3;

/** Returns a power of ten. The ** operator may be off in the last bit. */
export function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

/**
 * Rounds to some decimal places, which may be negative. A value within a millionth of the last place of a decimal is taken
 * to be that decimal, so that the noise in 0.30000000000000004 does not push a digit.
 */
export function round(x: number, places: number, way: Direction): number {
  if (places < 0) {
    const step = powerOfTen(-places);
    return round(x / step, 0, way) * step;
  }
  const scale = powerOfTen(places);
  let units = Math.abs(x) * scale;
  if (units >= 1e15) return x;
  const noise = 1e-6 + 4e-16 * units;
  if (way === "nearest") units = Math.floor(units + 0.5 + noise);
  else if ((way === "up") === x > 0) units = Math.ceil(units - noise);
  else units = Math.floor(units + noise);
  return units === 0 ? 0 : (Math.sign(x) * units) / scale;
}

/** Returns the decimal places that give a value some significant digits. */
export function placesForDigits(x: number, digits: number): number {
  const [, exponent = "0"] = x.toExponential(9).split("e");
  return Math.min(digits - 1 - Number(exponent), maxPlaces);
}

/** Returns the given places, or up to three more for each value that is then written exactly. */
export function exactPlaces(places: number, ...values: number[]): number {
  return exactPlacesWithin(extraPlaces, places, ...values);
}

/** Does the same with another count of extra places. */
export function exactPlacesWithin(extra: number, places: number, ...values: number[]): number {
  let most = places;
  for (const x of values) {
    for (let p = places; p <= Math.min(places + extra, maxPlaces); p++) {
      if (round(x, p, "down") === round(x, p, "up")) {
        most = Math.max(most, p);
        break;
      }
    }
  }
  return most;
}

/** Returns the fewest places, from the given ones on, with which a figure agrees with its verdict. */
export function placesUntil(least: number, agrees: (places: number) => boolean): number {
  let places = least;
  while (places < maxPlaces && !agrees(places)) places++;
  return places;
}

/** Returns a − b without the noise that the subtraction lays bare: 80.3 − 80.1 is 0.2. */
export function difference(a: number, b: number): number {
  return round(a - b, placesForDigits(Math.max(Math.abs(a), Math.abs(b)), 14), "nearest");
}

const withoutExponent = new Intl.NumberFormat("en", { maximumSignificantDigits: 21, useGrouping: false });

/** Writes a value with no zeros at the end of its decimals. */
export function trimmed(x: number, places: number, way: Direction): string {
  return withoutExponent.format(round(x, places, way));
}

/** Writes a value with all of its places. */
export function fixed(x: number, places: number, way: Direction): string {
  const [whole = "", decimals = ""] = trimmed(x, places, way).split(".");
  return places > 0 ? `${whole}.${decimals.padEnd(places, "0")}` : whole;
}
