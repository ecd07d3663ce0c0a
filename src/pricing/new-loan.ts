import * as v from "valibot";
import { checkArguments, fraction } from "../job/arguments.js";
import { checkJob, plainJob, type CheckedJob } from "../job/check.js";
import { badArgument } from "../job/refusals.js";
import type { Job, Row, RowInput } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { notAnswering } from "../job/ignored.js";
import { isRecord, keys, mustBe, oneOf } from "../job/schema-parts.js";
import type { Warning } from "../job/warning.js";
import { atLevels, during } from "../manage/common.js";
import { joined } from "../manage/edit.js";
import { editOf } from "../manage/book-edit.js";
import { partJob, touchedRows, unlessFaulty } from "../manage/touched.js";
import { effectOf, whatIf, type BookFigures } from "../manage/what-if.js";
import type { Analysis, Interval } from "../measures/analysis.js";
import { hasOutcomes } from "../model/migration/migration.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { lastBorrower } from "./borrower.js";
import { fundingEntries, schedule, solveRate, type Funding, type LoanRate } from "./loan.js";
import { overYears, yearly, type Yearly } from "./terms.js";

const MEASURES = { "expected-shortfall": "expectedShortfall", "value-at-risk": "valueAtRisk" } as const;

export interface NewLoanTerms extends Funding {
  /** What is owed during each year; only the proportions matter. Default: as the row's `maturity` and `amortization` say. */
  notionals?: readonly number[];
  /** In each year, given survival until then. Default: the loan's in the model, through the matrix if there is one. */
  defaultProbabilities?: Yearly;
  /** What capital must cover, at the job's highest level. Default: "expected-shortfall". */
  measure?: keyof typeof MEASURES;
}

export interface NewLoanPrice extends LoanRate {
  formatVersion: 1;
  method: Analysis["method"];
  scenarios?: number;
  level: number;
  measure: keyof typeof MEASURES;
  rateInterval?: Interval;
  /** What the loan adds to the book. */
  exposure: number;
  expectedLoss: number;
  /** The rise in the measure less `expectedLoss`, and at least 0. */
  capital: number;
  capitalInterval?: Interval;
  capitalShare: number;
  /** Those that were priced. The model's PDs include contagion, and its recovery is the mean given default. */
  defaultProbabilities: number[];
  recovery: number;
  warnings: Warning[];
}

const CALLER = "priceNewLoan";
/** An interval of the rate that is wider than this, 10 basis points, earns a warning. */
const WIDEST_INTERVAL = 0.001;

const rowSchema = v.custom<Row>(isRecord, mustBe("one row, as in a book"));
const schema = keys({
  notionals: v.optional(schedule),
  defaultProbabilities: v.optional(yearly(fraction)),
  measure: v.optional(oneOf(["expected-shortfall", "value-at-risk"]), "expected-shortfall"),
  ...fundingEntries,
});

/** `fairLoanRate` with the capital that the loan adds to the job's book (Wehrspohn I.E.3). */
export async function priceNewLoan(
  job: Job | PreparedBook,
  loan: RowInput,
  terms: NewLoanTerms,
  options: RunOptions = {},
): Promise<NewLoanPrice> {
  options = admit(job, options);
  const checked = checkJob(job);
  const edit = editOf(checked, { add: [checkArguments(CALLER, rowSchema, loan, "loan")] });
  const add = edit.added!;
  const { measure, ...funding } = checkArguments(CALLER, schema, terms, "terms");
  const level = Math.max(...checked.levels);
  const borrowerIn = (book: CheckedJob) =>
    lastBorrower(atLevels(book, [level]), add, funding.notionals, during(options, 0, 0));
  // Where nothing ties the borrower to another, its own rows say all.
  const inOwnRows = async () => {
    const rows = checked.model.assetCorrelation ? undefined : touchedRows(checked, edit);
    return rows && borrowerIn(partJob(checked, rows, edit));
  };
  const { exposure, lgd, canBeCaught, yearlyPds, notionals } =
    (await inOwnRows().catch(unlessFaulty)) ??
    (await borrowerIn({ ...checked, portfolio: joined(checked.portfolio, add) }));
  if (exposure === 0) throw badArgument(CALLER, "loan.ead is 0. Write the amount to be lent.");
  const given = funding.defaultProbabilities;
  const ownPds =
    given === undefined ? undefined : overYears(CALLER, "defaultProbabilities", given, notionals.length);
  const recovery = 1 - lgd;
  const priceAt = (defaultProbabilities: Yearly, capital: number) =>
    solveRate(CALLER, {
      ...funding,
      notionals,
      defaultProbabilities,
      recovery,
      capitalShare: capital / exposure,
    });
  // Faults in the terms should not have to wait for the simulation.
  priceAt(0, 0);

  const asked = notAnswering(checked, ["thresholds", "contributions", "downturnLgd"]);
  const { method, scenarios, change, warnings } = await effectOf(job, asked, edit, [level], options);
  const { expectedLoss } = change;
  // What contagion adds to a PD shows in the expected loss, but only in that of one year's defaults.
  const defaultLoss = async (): Promise<number> => {
    if (!canBeCaught || !hasOutcomes(checked.model)) return expectedLoss;
    const plain = plainJob(job);
    const oneYear = {
      ...plain,
      portfolio: checked.portfolio,
      levels: [level],
      model: inDefaultMode(plain.model!),
    };
    return (await whatIf(oneYear, { add }, during(options, 1, 1))).change.expectedLoss;
  };
  const pds = ownPds ?? yearlyPds(notionals.length, await defaultLoss());
  const { rise, capital, capitalInterval } = capitalOf(change, level, MEASURES[measure]);
  const rates = capitalInterval?.map((bound) => priceAt(pds, bound).rate);
  const rateInterval = rates && ([Math.min(...rates), Math.max(...rates)] as Interval);
  return {
    formatVersion: 1,
    method,
    ...(scenarios !== undefined && { scenarios }),
    level,
    measure,
    ...priceAt(pds, capital),
    ...(rateInterval && { rateInterval }),
    exposure,
    expectedLoss,
    capital,
    ...(capitalInterval && { capitalInterval }),
    capitalShare: capital / exposure,
    defaultProbabilities: pds,
    recovery,
    warnings: [...warnings, ...priceWarnings(rise < expectedLoss, rateInterval)],
  };
}

function inDefaultMode({ migration, ...model }: NonNullable<Job["model"]>): Job["model"] {
  const unvalued = { values: undefined, forwardCurves: undefined, hazardVolatility: undefined };
  return { ...model, horizon: undefined, migration: migration && { ...migration, ...unvalued } };
}

function capitalOf(
  { expectedLoss, risk: risks }: BookFigures,
  level: number,
  figure: "expectedShortfall" | "valueAtRisk",
) {
  const risk = risks.find((one) => one.level === level)!;
  const unexpected = (rise: number) => Math.max(rise - expectedLoss, 0);
  return {
    rise: risk[figure],
    capital: unexpected(risk[figure]),
    capitalInterval: risk[`${figure}Interval`]?.map(unexpected) as Interval | undefined,
  };
}

function* priceWarnings(isBelowMean: boolean, rates: Interval | undefined): Generator<Warning> {
  if (isBelowMean)
    yield {
      code: "no-marginal-capital",
      message:
        "The loan raises the book's measure by less than its own expected loss, so it is priced with no capital.",
    };
  if (rates && rates[1] - rates[0] > WIDEST_INTERVAL)
    yield {
      code: "uncertain-rate",
      message: `The rate's interval is ${Math.round(1e4 * (rates[1] - rates[0]))} basis points wide. Ask for more scenarios or a lower tolerance.`,
    };
}
