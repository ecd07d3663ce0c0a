// What the years' defaults say of the default factor, for an LGD's correlation with it.
import { badArgument } from "../../job/arguments.js";
import { show } from "../../job/wording.js";
import { callExtra } from "../../wasm/extras.js";
import { fitDefaultHistory } from "../pd/default-history.js";
import { CreditTailError } from "../../job/errors.js";
import { CALLER, type Checked } from "./history-options.js";

/** The mean and variance of a year's default factor, given what was seen of that year. */
export interface FactorGuess {
  mean: number;
  variance: number;
}

export function factorsByYear(economy: NonNullable<Checked["economy"]>): Map<string, FactorGuess> {
  const years = economy.map(({ year }) => String(year));
  const repeated = years.findIndex((year, i) => years.indexOf(year) !== i);
  if (repeated >= 0)
    throw badArgument(
      CALLER,
      `economy[${repeated}] has the year ${show(economy[repeated].year)} again. Give each year once.`,
    );
  const isGiven = economy[0].factor !== undefined;
  const odd = economy.findIndex(
    ({ factor, obligors, defaults }) =>
      (factor !== undefined) !== isGiven ||
      [obligors, defaults].some((count) => (count === undefined) !== isGiven),
  );
  if (odd >= 0)
    throw badArgument(
      CALLER,
      `economy[${odd}] will not do. Give every year obligors and defaults, or give every year a factor.`,
    );
  const guesses = isGiven
    ? economy.map(({ factor }) => ({ mean: factor!, variance: 0 }))
    : inferred(economy.map(({ obligors, defaults }) => ({ obligors: obligors!, defaults: defaults! })));
  return new Map(years.map((year, i) => [year, guesses[i]]));
}

function inferred(counts: { obligors: number; defaults: number }[]): FactorGuess[] {
  const { pd, rho } = fitted(counts);
  if (!(rho > 0 && pd > 0 && pd < 1)) return counts.map(() => ({ mean: 0, variance: 1 }));
  const { means, variances } = callExtra<Record<"means" | "variances", Float64Array>>("yearlyFactors", {
    pd,
    rho,
    obligors: Float64Array.from(counts, (year) => year.obligors),
    defaults: Float64Array.from(counts, (year) => year.defaults),
  });
  return counts.map((_, i) => ({ mean: means[i], variance: variances[i] }));
}

function fitted(counts: Parameters<typeof fitDefaultHistory>[0]) {
  try {
    return fitDefaultHistory(counts);
  } catch (error) {
    if (!(error instanceof CreditTailError)) throw error;
    const message = error.message
      .replace(/fitDefaultHistory: history\[/g, `${CALLER}: economy[`)
      .replace(/fitDefaultHistory: /g, `${CALLER}: in economy, `);
    throw new CreditTailError(error.code, message);
  }
}
