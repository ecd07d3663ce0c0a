// What the inversion from tables measures of its own error, besides the integral's.
import { COSTS } from "../../costs.js";
import { mapInSteps } from "../../job/steps.js";
import { widened } from "../integration/integral.js";
import type { Problem } from "../method.js";
import type { Inverter } from "./inverter.js";
import type { LevelReading, ThresholdReading } from "./readings.js";
import type { Solution } from "./search.js";
import type { Series } from "./series.js";

/**
 * Each change counts this many times. Near an atom the series converges so slowly that halving it shows only about its
 * error, and the higher order is tried on few states.
 */
const MARGIN = 2;

/** A solution whose figures' errors and intervals include the approximation's. */
export interface Measured extends Solution {
  /** The greatest share of an ES that is the interpolation's error. */
  interpolation: number;
  /**
   * The same for the whole approximation, of an ES; and of a VaR, or of the economic capital if that is less. Halving the
   * terms also changes the integral's noise, so these leave out what that may explain.
   */
  approximation: number;
  edge: number;
}

/**
 * Each figure is read again with half the terms, and again with the tables interpolated to a higher order. Both changes
 * are added to its error. A VaR also gets `hiddenStep`.
 */
export async function measure(
  { totals, runner }: Problem,
  inverter: Inverter,
  solution: Solution,
): Promise<Measured> {
  const { certainLoss, expectedLoss } = totals;
  const finer = new Map<Series, Series>();
  for (const { series } of [...solution.levels, ...solution.thresholds])
    if (!finer.has(series)) finer.set(series, await inverter.reinterpolated(series));
  const errorsOf = (series: Series, read: (series: Series) => number) => {
    const value = read(series);
    const interpolation = MARGIN * Math.abs(read(finer.get(series)!) - value);
    return { interpolation, whole: interpolation + MARGIN * Math.abs(read(series.halved) - value) };
  };
  const { bottom, largest } = solution.extent;
  const shares = { approximation: 0, interpolation: 0, edge: 0 };
  const measureLevel = (reading: LevelReading): LevelReading => {
    const { series, level, loss, valueAtRisk, expectedShortfall } = reading;
    const edge = errorsOf(series, (one) => one.quantile(1 - level).loss).whole + series.hiddenStep;
    const { whole, interpolation } = errorsOf(series, (one) => one.shortfall(loss, 1 - level));
    const size = Math.abs(certainLoss + expectedShortfall.value);
    shares.approximation = Math.max(shares.approximation, (whole - MARGIN * expectedShortfall.error) / size);
    shares.interpolation = Math.max(shares.interpolation, interpolation / size);
    const withCertain = certainLoss + valueAtRisk.value;
    shares.edge = Math.max(
      shares.edge,
      (edge - MARGIN * valueAtRisk.error) /
        Math.min(Math.abs(withCertain), Math.abs(withCertain - expectedLoss)),
    );
    return {
      ...reading,
      valueAtRisk: widened(valueAtRisk, edge, bottom, largest),
      expectedShortfall: widened(expectedShortfall, whole, bottom, largest),
    };
  };
  const measureThreshold = (reading: ThresholdReading): ThresholdReading => {
    const { series, loss, probability, floor } = reading;
    if (floor === undefined) return reading;
    const hidden = series.hiddenStep * Math.abs(series.readAt(loss).densities[0]);
    const error = errorsOf(series, (one) => one.tail(loss)).whole + hidden + floor;
    return { ...reading, probability: widened(probability, error, 0, 1) };
  };
  const { level, threshold } = COSTS.inversion;
  const { terms } = solution.series[0].contour;
  const levels = await runner.follow(mapInSteps(solution.levels, level * terms, measureLevel));
  const thresholds = await runner.follow(
    mapInSteps(solution.thresholds, threshold * terms, measureThreshold),
  );
  return { ...solution, levels, thresholds, ...shares };
}
