// RAROC and its classes (Wehrspohn II.D).
import type { CheckedJob } from "../job/check.js";
import { Faults } from "../job/faults.js";
import { contentsOf } from "../job/portfolio.js";
import type { Grouping } from "../model/book.js";
import { exposuresOf } from "../model/exposure/amounts.js";
import type { Figure } from "./figure.js";
import type { Earnings, RarocClass, Review } from "./review.js";

/** Less capital than this share of a segment's risk is rounding. */
const NO_CAPITAL = 1e-9;

/** Each row's expected profit, if the book has the column `return`. */
export function rowProfits({ portfolio, model }: CheckedJob): Float64Array | undefined {
  const contents = contentsOf(portfolio);
  const { return: rates, count } = contents.numbers;
  if (!rates) return undefined;
  const faults = new Faults(contents);
  rates.forEach((rate, row) => {
    if (Number.isNaN(rate))
      faults.add(row, () => "return is empty. Give every row one, or remove the column.");
  });
  faults.throwIfAny();
  return exposuresOf({ portfolio, model }).map((ead, row) => rates[row] * ead * (count?.[row] ?? 1));
}

export function sumsBy({ ids, group }: Grouping, ofRows: Float64Array): Float64Array {
  const sums = new Float64Array(ids.length);
  ofRows.forEach((amount, row) => (sums[group[row]] += amount));
  return sums;
}

/** The expected profit is exact, so the RAROC's interval is the image of the capital's. */
export function earningsOf(expectedProfit: number, risk: number, capital: Figure): Earnings {
  const isPositive = (amount: number) => amount > NO_CAPITAL * Math.abs(risk);
  if (!isPositive(capital.value)) return { expectedProfit };
  const earnings = { expectedProfit, raroc: expectedProfit / capital.value };
  if (!capital.interval) return earnings;
  const [least, most] = capital.interval;
  const nearest = expectedProfit / most;
  if (!isPositive(least))
    return { ...earnings, ...(expectedProfit < 0 ? { rarocAtMost: nearest } : { rarocAtLeast: nearest }) };
  const farthest = expectedProfit / least;
  return { ...earnings, rarocInterval: expectedProfit < 0 ? [farthest, nearest] : [nearest, farthest] };
}

export function classOf(raroc: number, limits: NonNullable<Review["rarocLimits"]>): RarocClass {
  if (raroc >= limits.target) return "meets-target";
  if (raroc >= limits.stopLoss) return "below-target";
  return raroc >= limits.destruction ? "below-stop-loss" : "destroys-value";
}
