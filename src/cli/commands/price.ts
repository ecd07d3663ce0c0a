import type { Command } from "commander";
import { checkJob } from "../../job/check.js";
import type { Row } from "../../job/job.js";
import { saidOf } from "../../job/refusals.js";
import type { Warning } from "../../job/warning.js";
import { fold } from "../../job/wording.js";
import { checkLimits } from "../../manage/check-limits.js";
import { during, inTurn } from "../../manage/common.js";
import { prepare } from "../../prepare.js";
import { priceNewLoan } from "../../pricing/new-loan.js";
import { pricesSheet, type PricedLoan } from "../../sheets/prices.js";
import { breachesSheet } from "../../sheets/what-if.js";
import { onlyGrouping } from "../job-flags.js";
import { addLimitFlags, LIMITS_HELP, limitsOf, type LimitFlags } from "../limit-flags.js";
import { readLoans } from "../loan-file.js";
import { addQuestion, type QuestionFlags } from "../question.js";
import { readTerms } from "../terms-file.js";

interface PriceFlags extends QuestionFlags, LimitFlags {
  loans: string;
  terms: string;
}

const HELP = `
Each loan is priced, and checked against the limits, as if it were the only new
one. It has the book's columns, its maturity in years, and offeredRate if you
want the margin. The terms are JSON, as priceNewLoan takes them, or a table with
fundingRate, targetReturn and riskFreeReturn, and a row for each year of the curve.

${LIMITS_HELP}

Examples:
  credit-tail price book.csv --loans pipeline.csv --terms terms.json
  credit-tail price job.json --loans pipeline.xlsx --terms curve.csv --limits limits.csv --out prices.xlsx`;

export function addPrice(program: Command): void {
  addQuestion<PriceFlags>(program, {
    name: "price",
    description: "the fair rate of each new loan, with the capital that it adds to the book",
    help: HELP,
    by: "the column that the limits' flags hold for (default: the job's grouping, or id)",
    addFlags(command) {
      command
        .requiredOption("--loans <file>", "a table of new loans")
        .requiredOption("--terms <file>", "the bank's funding rates, and the return that capital must earn");
      addLimitFlags(command);
    },
    withoutRequests: true,
    jobFlags: (flags) => ({ ...flags, by: undefined }),
    async load(job, flags, files) {
      const file = await readLoans(flags.loans, checkJob(job), files, true);
      const loans = file.rows.map(withoutOffer);
      const terms = await readTerms(flags.terms, files);
      const limits = { ...(await limitsOf(flags, files)), ...(flags.by && { by: onlyGrouping(flags) }) };

      return async (options) => {
        const changes = loans.map(({ loan }) => ({ add: [loan] }));
        const check =
          Object.keys(limits).length > 0 &&
          (await checkLimits(job, changes, limits, during(options, 0, 0.3)));
        const book = await prepare(job, during(options, 0.3, 0.6));
        const result: PricedLoan[] = [];
        for (const [place, { loan, offer }] of loans.entries()) {
          const turn = inTurn(during(options, 0.6, 1), place, loans.length);
          const price = await priceNewLoan(book, loan, { ...terms, ...offer }, turn).catch(
            (error: unknown) => {
              throw saidOf(`In ${file.locate(place)}`, error);
            },
          );
          result.push({ id: String(loan.id ?? place + 1), ...price });
        }
        const breaches =
          check &&
          result.flatMap(
            (price, place) =>
              (price.breaches = check.breaches[place].map((breach) => ({ ...breach, loans: [price.id] }))),
          );
        return {
          result,
          sheets: () => [pricesSheet(result), ...(breaches ? [breachesSheet(breaches)] : [])],
          warnings: warningsOf(result, check ? check.warnings : []),
        };
      };
    },
  });
}

function withoutOffer(row: Row): { loan: Row; offer?: { offeredRate: number } } {
  const key = Object.keys(row).find((name) => fold(name) === "offeredrate");
  if (key === undefined) return { loan: row };
  const { [key]: offeredRate, ...loan } = row;
  return { loan: loan as Row, offer: { offeredRate: offeredRate as number } };
}

/** What all the loans have is said once, and the rest under each loan's id. */
function warningsOf(prices: PricedLoan[], others: Warning[]): string[] {
  const isCommon = (message: string) =>
    prices.every(({ warnings }) => warnings.some((other) => other.message === message));
  const own = prices.flatMap(({ id, warnings }) =>
    warnings.map(({ message }) => (isCommon(message) ? message : `${id}: ${message}`)),
  );
  return [...new Set([...own, ...others.map(({ message }) => message)])];
}
