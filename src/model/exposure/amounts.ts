import type { CheckedJob, CheckedModel } from "../../job/check.js";
import { NUMBER_COLUMNS } from "../../job/columns.js";
import { Faults, jobError } from "../../job/faults.js";
import { contentsOf, type Contents, type Portfolio } from "../../job/portfolio.js";
import { withColumns } from "../../job/with-columns.js";
import { finder, fold, show, showAll } from "../../job/wording.js";
import { currenciesIn, tapeColumn, tapeNumbers } from "./columns.js";

export type ExposureOptions = NonNullable<CheckedModel["exposure"]>;

/** By row, for one obligor. */
export interface Amounts {
  /** Exposure at default today, in the result's currency. */
  exposure: Float64Array;
  /** The share of it that comes from `undrawn`, if the book has that column. */
  undrawnShare?: Float64Array;
  /** What a unit of the row's currency is worth, if the model has exchange rates. */
  rates?: Float64Array;
}

export function readAmounts(contents: Contents, options: ExposureOptions | undefined): Amounts {
  const { ead } = contents.numbers;
  if (!options) return { exposure: ead };
  const faults = new Faults(contents);
  const expectedDraws = readExpectedDraws(contents, options, faults);
  const rates = readRates(contents, options, faults);
  const own = expectedDraws ? ead.map((drawn, row) => drawn + expectedDraws[row]) : ead;
  const exposure = rates ? own.map((amount, row) => amount * rates[row]) : own;
  exposure.forEach((amount, row) => {
    if (amount > NUMBER_COLUMNS.ead.most)
      faults.add(row, () => `the exposure comes to ${amount}, above 1e30. Use a larger unit.`);
  });
  faults.throwIfAny();
  const undrawnShare = expectedDraws?.map((amount, row) => (amount > 0 ? amount / own[row] : 0));
  return { exposure, undrawnShare, rates };
}

type Holding = Pick<CheckedJob, "portfolio" | "model">;

/** Each row's exposure at default today, to one obligor. */
export const exposuresOf = ({ portfolio, model }: Holding): Float64Array =>
  readAmounts(contentsOf(portfolio), model.exposure).exposure;

/** The book with these exposures at default. A loan is resized as a whole: drawn, undrawn and deviation alike. */
export function withExposures({ portfolio, model }: Holding, wanted: Float64Array): Portfolio {
  if (!model.exposure) return withColumns(portfolio, { ead: wanted });
  const contents = contentsOf(portfolio);
  const { exposure, rates } = readAmounts(contents, model.exposure);
  const resized = (amount: number, row: number) =>
    exposure[row] > 0 ? amount * (wanted[row] / exposure[row]) : amount;
  // A row that had no exposure has no proportions to keep, and gets it all as a drawn amount.
  const columns: Record<string, Float64Array> = {
    ead: contents.numbers.ead.map((drawn, row) =>
      exposure[row] > 0 ? resized(drawn, row) : wanted[row] / (rates?.[row] ?? 1),
    ),
  };
  const faults = new Faults(contents);
  for (const column of ["undrawn", "eadSd"] as const) {
    const header = portfolio.columns.find((name) => fold(name) === fold(column));
    if (header !== undefined) columns[header] = tapeNumbers(contents, column, faults)!.map(resized);
  }
  faults.throwIfAny();
  return withColumns(portfolio, columns);
}

/** `ccf` times `undrawn`. */
function readExpectedDraws(contents: Contents, options: ExposureOptions, faults: Faults) {
  const ownFactors = tapeNumbers(contents, "ccf", faults);
  return tapeNumbers(contents, "undrawn", faults)?.map((undrawn, row) => {
    const ccf = ownFactors && !Number.isNaN(ownFactors[row]) ? ownFactors[row] : options.ccf;
    if (ccf === undefined && undrawn > 0) {
      const problem = `undrawn is ${undrawn}, but nothing says how much of it is drawn before a default`;
      faults.add(row, () => `${problem}. Give the row a ccf, or set model.exposure.ccf.`, "undrawn");
    }
    return undrawn * (ccf ?? 0);
  });
}

function readRates(contents: Contents, { exchangeRates }: ExposureOptions, faults: Faults) {
  const cells = tapeColumn(contents, "currency");
  if (!exchangeRates) {
    const currencies = cells ? currenciesIn(cells, contents.size) : [];
    if (currencies.length < 2) return undefined;
    const message = `The book has the currencies ${showAll(currencies)}, and no rates for them. Give model.exposure.exchangeRates, with 1 for the result's currency.`;
    throw jobError("invalid-job", "model.exposure.exchangeRates", message);
  }
  if (!cells) {
    const message = "The portfolio has no column currency, which model.exposure.exchangeRates needs. Add it.";
    throw jobError("missing-column", "portfolio", message);
  }
  const known = Object.keys(exchangeRates);
  const find = finder(known);
  return contents.numbers.ead.map((_, row) => {
    const currency = cells.text(row);
    const place = find(currency);
    if (place !== undefined) return exchangeRates[known[place]];
    const problem = () =>
      currency === ""
        ? `currency is empty. Write one of ${showAll(known)}.`
        : `currency is ${show(currency)}, which has no rate. Add it to model.exposure.exchangeRates, which has ${showAll(known) || "none"}.`;
    faults.add(row, problem, "currency");
    return 1;
  });
}
