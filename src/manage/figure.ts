// Arithmetic on figures that may have an interval.
import type { Interval } from "../measures/analysis.js";

export interface Figure {
  value: number;
  interval?: Interval;
}

/** A figure as a result holds it: `x` and, if it was simulated, `xInterval`. */
export type Keyed<Key extends string> = Record<Key, number> & Partial<Record<`${Key}Interval`, Interval>>;

export function figureOf<Key extends string>(figures: NoInfer<Keyed<Key>>, key: Key): Figure {
  const intervals: Partial<Record<`${Key}Interval`, Interval>> = figures;
  return { value: figures[key], interval: intervals[`${key}Interval`] };
}

export function keyed<Key extends string>(key: Key, { value, interval }: Figure): Keyed<Key> {
  return { [key]: value, ...(interval && { [`${key}Interval`]: interval }) } as Keyed<Key>;
}

export const widthOf = ({ interval: [low, high] = [0, 0] }: Figure): number => high - low;

/** Of two estimates of one figure. */
export const narrower = (figure: Figure, other?: Figure): Figure =>
  other && widthOf(other) < widthOf(figure) ? other : figure;

type Combine = (error: number, other: number) => number;

/** For the errors of independent figures. */
export const inSquares: Combine = (error, other) => Math.sqrt(error * error + other * other);
/** For errors whose correlation is not known: it holds even if they are opposed. */
export const inFull: Combine = (error, other) => error + other;

/** One figure less another. A figure without an interval is exact. */
export function less(figure: Figure, other: Figure, combine = inSquares): Figure {
  const value = figure.value - other.value;
  if (!figure.interval && !other.interval) return { value };
  const error = ({ value, interval }: Figure, side: 0 | 1) => Math.abs((interval?.[side] ?? value) - value);
  const below = combine(error(figure, 0), error(other, 1));
  const above = combine(error(figure, 1), error(other, 0));
  return { value, interval: [value - below, value + above] };
}

/** Each of these figures of one result, less that of another. */
export function differences<Key extends string>(
  keys: readonly Key[],
  figures: NoInfer<Keyed<Key>>,
  others: NoInfer<Keyed<Key>>,
  combine = inSquares,
): Keyed<Key> {
  const entries = keys.map((key) => keyed(key, less(figureOf(figures, key), figureOf(others, key), combine)));
  return Object.assign({}, ...entries);
}
