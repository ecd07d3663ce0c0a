import { expect } from "vitest";
import { analyze } from "../../src/index.js";

export const METHODS = ["monte-carlo", "importance-sampling"];
export const MEASURES = ["standardDeviation", "valueAtRisk", "expectedShortfall"];

/** A 95% interval, stretched to 4.5 standard errors. */
const STRETCH = 4.5 / 1.96;
/** Covers the reference's quadrature, and rounding. */
const REFERENCE_ERROR = 1e-6;

export const codesOf = (result) => result.warnings.map(({ code }) => code);

/** To compare the results of two jobs, whose hashes differ. */
export const figuresOf = ({ provenance: _, ...figures }) => figures;

/** Small books rightly get this warning about their VaR contributions under some seeds. */
export const withoutLumpy = (result) => ({
  ...result,
  warnings: result.warnings.filter(({ code }) => code !== "lumpy-contributions"),
});

/** Analyses a job on one thread, and checks what holds of every result. */
export async function analyzeSoundly(job) {
  const result = await analyze(job, { threads: 1 });
  expect(faultsOf(result)).toEqual([]);
  return result;
}

/** `entry[figure]` is within 4.5 of its own standard errors of `truth`, and those are at most `precision` of `scale`. */
export function expectWithinError(entry, figure, truth, { precision, scale = truth, slack = 0 }) {
  const [value, [low, high]] = [entry[figure], entry[`${figure}Interval`]];
  const label = `${figure} of ${entry.id ?? entry.level ?? entry.loss ?? "the book"}: ${value} in [${low}, ${high}]`;
  const margin = slack + REFERENCE_ERROR * Math.abs(scale);
  expect(truth, label).toBeGreaterThanOrEqual(value - STRETCH * (value - low) - margin);
  expect(truth, label).toBeLessThanOrEqual(value + STRETCH * (high - value) + margin);
  expect((high - low) / (2 * 1.96), label).toBeLessThanOrEqual(precision * Math.abs(scale) + slack);
}

/** Every figure of a result agrees with `exactLosses`, and none has a standard error above `precision` of it. */
export function expectExact(result, exact, precision = 0.02) {
  if (result.expectedLossInterval)
    expectWithinError(result, "expectedLoss", exact.expectedLoss, { precision });
  else expect(result.expectedLoss / exact.expectedLoss).toBeCloseTo(1, 5);
  expectWithinError(result, "standardDeviation", exact.standardDeviation, { precision });
  // No stretch widens an interval that is one atom, though its neighbour may be nearly as likely.
  const slack = exact.unit;
  for (const risk of result.risk) {
    const { valueAtRisk, expectedShortfall } = exact.risk(risk.level);
    expectWithinError(risk, "valueAtRisk", valueAtRisk, { precision, slack });
    expectWithinError(risk, "expectedShortfall", expectedShortfall, { precision });
  }
  for (const point of result.tail)
    expectWithinError(point, "probability", exact.above(point.loss), { precision: 5 * precision });
  if (result.contributions) expectExactContributions(result, exact, 2 * precision);
}

function expectExactContributions(result, exact, precision) {
  const { level, rows } = result.contributions;
  // Lumpy VaR contributions have intervals that stretch over other losses.
  const precisionOf = (measure) =>
    measure === "valueAtRisk" && codesOf(result).includes("lumpy-contributions") ? 0.5 : precision;
  const truths = exact.contributions(level);
  const totals = { ...exact, ...exact.risk(level) };
  expect(rows.map(({ id }) => id)).toEqual(truths.map(({ id }) => id));
  rows.forEach((row, index) => {
    if (row.expectedLossInterval)
      expectWithinError(row, "expectedLoss", truths[index].expectedLoss, {
        precision,
        scale: exact.expectedLoss,
      });
    else expect((row.expectedLoss - truths[index].expectedLoss) / exact.expectedLoss).toBeCloseTo(0, 5);
    for (const measure of MEASURES)
      expectWithinError(row, measure, truths[index][measure], {
        precision: precisionOf(measure),
        scale: totals[measure],
      });
  });
}

export function faultsOf(result) {
  return [
    ...numberFaults(result, "result"),
    ...riskFaults(result),
    ...curveFaults(result),
    ...sumFaults(result),
  ];
}

function* numberFaults(value, path) {
  if (typeof value === "string" ? /NaN|Infinity|undefined/.test(value) : value === undefined)
    yield `${path} is ${value}`;
  if (typeof value === "number" && !Number.isFinite(value)) yield `${path} is ${value}`;
  if (typeof value !== "object") return;
  for (const [key, part] of Object.entries(value)) {
    yield* numberFaults(part, `${path}/${key}`);
    const interval = value[`${key}Interval`];
    if (interval && !(interval[0] <= part && part <= interval[1]))
      yield `${path}/${key} is outside its interval`;
  }
}

function* riskFaults({ risk, expectedLoss }) {
  for (const { level, valueAtRisk, expectedShortfall, economicCapital } of risk) {
    if (expectedShortfall < valueAtRisk) yield `ES is below VaR at ${level}`;
    if (economicCapital !== valueAtRisk - expectedLoss) yield `capital is not VaR less EL at ${level}`;
    if (risk.some((other) => other.level > level && other.valueAtRisk < valueAtRisk))
      yield `VaR falls after ${level}`;
  }
}

function* curveFaults({ distribution, tail }) {
  for (const { loss, probability } of [...distribution, ...tail])
    if (probability < 0 || probability > 1) yield `the probability above ${loss} is ${probability}`;
  for (let i = 1; i < distribution.length; i++) {
    const [before, point] = [distribution[i - 1], distribution[i]];
    if (point.loss <= before.loss || point.probability > before.probability)
      yield `the curve turns back at ${point.loss}`;
  }
}

function* sumFaults(result) {
  if (!result.contributions) return;
  const totals = { ...result, ...result.risk.find(({ level }) => level === result.contributions.level) };
  for (const figure of ["exposure", "expectedLoss", ...MEASURES]) {
    const sum = result.contributions.rows.reduce((sum, row) => sum + row[figure], 0);
    if (Math.abs(sum - totals[figure]) > 1e-10 * Math.abs(totals[figure]))
      yield `${figure} adds up to ${sum}, not ${totals[figure]}`;
  }
}
