// Nothing here uses Intl: the output is the same in every locale, and loading Intl slows the start.

import type { Analysis, Interval } from "../measures/analysis.js";

const AMOUNT_DIGITS = 5;
const LEAST_DIGITS = 3;
const MOST_DECIMALS = 9;
const UNIT_NAMES: Record<number, string> = { 6: "millions", 9: "billions", 12: "trillions" };

/** One unit and one number of decimals for all the amounts in a report, so that they can be compared by eye. */
export interface MoneyFormat {
  /** Such as "millions"; absent when amounts are shown as they are. */
  unit?: string;
  /** The unit's power of ten. */
  power: number;
  format(amount: number): string;
}

/** A format that shows `typical` with five or more digits, in the unit that suits it unless `power` gives one. */
export function moneyFormat(typical: number, power = powerFor(typical), digits = AMOUNT_DIGITS): MoneyFormat {
  const decimals = Math.min(Math.max(0, digits - 1 - (magnitudeOf(typical) - power)), MOST_DECIMALS);
  return {
    unit: power === 0 ? undefined : (UNIT_NAMES[power] ?? `units of 1e${power}`),
    power,
    format(amount) {
      const scaled = shift(amount, -power);
      const fixed = scaled.toFixed(decimals);
      // A small amount must not pass for none.
      return Number(fixed) === 0 && scaled !== 0 ? significant(scaled, 2) : withSeparators(fixed);
    },
  };
}

/** The page's format, or its unit with more decimals where that would round away amounts of this size, such as single loans'. */
export function detailFormat(money: MoneyFormat, typical: number): MoneyFormat {
  const digits = money
    .format(typical)
    .replace(/e.*|\D/g, "")
    .replace(/^0+/, "");
  if (typical === 0 || digits.length >= LEAST_DIGITS) return money;
  return moneyFormat(typical, money.power, LEAST_DIGITS);
}

function powerFor(typical: number): number {
  const magnitude = magnitudeOf(typical);
  return magnitude >= -3 && magnitude < 7 ? 0 : 3 * Math.floor((magnitude - 1) / 3);
}

/** The format that suits an analysis's figures of risk. */
export function moneyFormatOf({
  risk,
  standardDeviation,
  exposure,
}: Pick<Analysis, "risk" | "standardDeviation" | "exposure">): MoneyFormat {
  const shortfalls = risk.map(({ expectedShortfall }) => Math.abs(expectedShortfall));
  return moneyFormat(Math.max(standardDeviation, ...shortfalls) || exposure);
}

export const inUnit = (name: string, { unit }: MoneyFormat) => (unit ? `${name} (${unit})` : name);

/** An amount in a sentence, such as "257.18 million". */
export const spoken = (amount: number, { format, unit }: MoneyFormat) =>
  [format(amount), unit?.replace(/ions$/, "ion")].filter(Boolean).join(" ");

/** An axis's tick, without trailing zeros, in the unit whose power of ten is given. */
export const formatTick = (value: number, power = 0) =>
  significant(shift(value, -power), 6)
    .replace(/(\.\d*?)0+(?=e|$)/, "$1")
    .replace(/\.(?=e|$)/, "");

export const formatCount = (count: number) => withSeparators(count.toFixed(0));

export const counted = (count: number, noun: string) =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** A figure with no unit, such as a factor's value. */
export const formatNumber = (value: number) => significant(value, 3);

/** A level with all its digits: 0.9997 is "99.97%". */
export const formatLevel = (level: number) => `${shift(level, 2)}%`;

/** A share that may be tiny, to three significant digits. */
export const formatPercent = (share: number) => `${significant(shift(share, 2), 3)}%`;

/** A rate of interest, to a basis point. */
export const formatRate = (rate: number) => `${shift(rate, 2).toFixed(2)}%`;

/** A part of a whole, to a tenth of a percent; empty when there is no whole. */
export const formatShare = (part: number, whole: number) =>
  whole === 0 ? "" : `${((100 * part) / whole).toFixed(1)}%`;

/** To a tenth of a percent, unless that would show a loan among millions as nothing. */
export const shareText = (share: number) =>
  share !== 0 && Math.abs(share) < 0.001 ? formatPercent(share) : formatShare(share, 1);

/** The format, for a change: a rise has a plus sign. */
export const signed = (format: (value: number) => string) => (change: number) =>
  (change > 0 ? "+" : "") + format(change);

/** A probability as "1 in 1,250"; empty for the impossible. */
export const formatOdds = (probability: number) =>
  probability > 0 ? `1 in ${significant(1 / probability, 3)}` : "";

export const formatInterval = (interval: Interval | undefined, format: (value: number) => string) =>
  interval ? `${format(interval[0])} to ${format(interval[1])}` : "";

function significant(value: number, digits: number): string {
  if (value === 0) return "0";
  const rounded = Number(value.toPrecision(digits));
  const magnitude = magnitudeOf(rounded);
  if (magnitude < -5 || magnitude > 11) return rounded.toExponential(digits - 1);
  return withSeparators(rounded.toFixed(Math.max(0, digits - 1 - magnitude)));
}

const magnitudeOf = (value: number) => Number(value.toExponential().split("e")[1]);

/** Moves the decimal point without the rounding error of a product: 0.07 * 100 is not 7. */
function shift(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

const withSeparators = (text: string) =>
  text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
