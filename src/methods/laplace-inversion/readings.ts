import { justAbove } from "../../measures/rounding.js";
import { TRUNCATED } from "../depths.js";
import type { Figure } from "../integration/integral.js";
import type { Extent } from "./inverter.js";
import type { Series } from "./series.js";

/** A figure as one series gives it. Losses leave out the certain loss. */
export interface Reading {
  series: Series;
  /** Where the series was read. */
  loss: number;
  /** About how far off too few terms leave it, as a share of a loss; and how far off rounding does. */
  truncation: number;
  rounding: number;
}

export interface LevelReading extends Reading {
  level: number;
  valueAtRisk: Figure;
  expectedShortfall: Figure;
}

export interface ThresholdReading extends Reading {
  probability: Figure;
  /** What rounding, and the states that are left out, may amount to. Absent if the loss needs no series. */
  floor?: number;
}

/** A probability may be off by this many times the share that a loss may. */
const PROBABILITY_SLACK = 2.5;

/**
 * If twice the noise moves a VaR this many times as far as the noise does, the tail is flat there, as beside a giant whose
 * PD is the level's probability. A miss would be by the whole flat stretch, so the interval takes it in.
 */
const FLAT = 4;

/** `scale` is the book's certain loss and its expected loss beyond that, by which errors are judged. */
export function readLevel(
  finestFirst: Series[],
  level: number,
  { bottom, largest }: Extent,
  scale: { certain: number; mean: number },
): LevelReading {
  const probability = 1 - level;
  const covers = (one: Series, tail: number): boolean => one.readAt(one.contour.top).tails[0] <= tail;
  const seriesAt = (tail: number): Series =>
    finestFirst.find((one) => covers(one, tail)) ??
    finestFirst.reduce((a, b) => (b.contour.top >= a.contour.top ? b : a));
  const series = seriesAt(probability);
  const quantile = series.quantile(probability);
  const loss = quantile.crossing;
  const edge = Math.min(quantile.loss, largest);
  const bounded = (shortfall: number): number => Math.min(Math.max(shortfall, edge), largest);
  const shortfall = series.integral.figure(
    (sums) => series.shortfall(loss, probability, sums),
    edge,
    largest,
  );
  const expectedShortfall = { ...shortfall, value: bounded(shortfall.value) };
  const valueAtRisk: Figure = { value: edge, error: 0 };
  if (series.integral.isRandom) {
    const noise = series.noise((sums) => series.readAt(loss, sums).tails[0]);
    const endAt = (shift: number): number => {
      // A series that was narrowed about this VaR may end before the interval does.
      const wider = shift < 0 ? seriesAt(probability + shift) : series;
      return Math.min(wider.quantile(probability + shift).loss, largest);
    };
    const endOf = (shift: number): number => {
      const [near, far] = [endAt(shift), endAt(2 * shift)];
      return Math.abs(far - edge) > FLAT * Math.abs(near - edge) + series.resolution ? far : near;
    };
    const low = Math.min(endOf(noise), edge);
    const high = Math.max(endOf(-noise), edge);
    Object.assign(valueAtRisk, { error: (high - low) / 2, interval: [low, high] });
  }

  const { halved } = series;
  const rough = halved.quantile(probability);
  const edgeError = Math.max(
    Math.abs(Math.min(rough.loss, largest) - edge) - valueAtRisk.error,
    loss === 0 ? 0 : series.hiddenStep,
  );
  const shortfallError =
    Math.abs(bounded(halved.shortfall(rough.crossing, probability)) - expectedShortfall.value) -
    (shortfall.interval ? shortfall.error : 0);
  // Capital is the VaR less the mean, so a narrow distribution far from 0 needs finer figures.
  const width = Math.max(2 * (expectedShortfall.value - scale.mean), 1e-6 * Math.abs(edge));
  // Where the book can gain, a figure may be near 0 by chance.
  const shareOf = (error: number, value: number): number =>
    error > 0 ? error / Math.min(Math.max(Math.abs(value + scale.certain), -bottom / 100), width) : 0;
  const truncation = Math.max(shareOf(edgeError, edge), shareOf(shortfallError, expectedShortfall.value));
  const rounding = covers(series, probability)
    ? series.readAt(loss).roundings[0] / probability / PROBABILITY_SLACK
    : 1;
  return { series, loss, truncation, rounding, level, valueAtRisk, expectedShortfall };
}

/** Whether the probability above a loss takes a series at all. */
export const isInside = (loss: number, { bottom, largest }: Extent): boolean =>
  loss >= bottom && justAbove(loss) < largest;

export function readThreshold(
  finestFirst: Series[],
  loss: number,
  extent: Extent,
  rarest: number,
): ThresholdReading {
  const series = finestFirst.find(({ contour }) => loss <= contour.top) ?? finestFirst[0];
  if (!isInside(loss, extent)) {
    const probability = series.integral.figure(() => Number(loss < extent.bottom));
    return { series, loss, truncation: 0, rounding: 0, probability };
  }
  const figure = series.integral.figure((sums) => series.tail(loss, sums), 0, 1);
  const probability = { ...figure, value: Math.min(Math.max(figure.value, 0), 1) };
  const floor = series.readAt(loss).roundings[0] + (loss > extent.bottom ? TRUNCATED * rarest : 0);
  const change = Math.abs(series.halved.tail(loss) - figure.value) - (figure.interval ? figure.error : 0);
  const shareOf = (error: number): number =>
    error > 0 ? error / Math.max(probability.value, floor) / PROBABILITY_SLACK : 0;
  return { series, loss, truncation: shareOf(change - floor), rounding: shareOf(floor), probability, floor };
}
