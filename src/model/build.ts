import type { CheckedJob } from "../job/check.js";
import { ignoredByMethod } from "../job/ignored.js";
import { contentsOf, type Contents } from "../job/portfolio.js";
import type { Steps } from "../job/steps.js";
import { locate } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import type { LgdSetup } from "../wasm/boundary.js";
import type { Engine } from "../wasm/engine.js";
import type { Book } from "./book.js";
import { refuseClashes } from "./combinations.js";
import { withContagion } from "./contagion/contagion.js";
import type { Reading } from "./dependence/dependence.js";
import { dependenceOf } from "./dependence/table.js";
import { readAmounts } from "./exposure/amounts.js";
import { portfolioWarnings } from "./exposure/columns.js";
import { factorlessExposure, withRandomExposure } from "./exposure/random.js";
import { readRepayments, unusedRepayments } from "./exposure/repayments.js";
import { discountFactors } from "./exposure/timing.js";
import { withRandomLgd } from "./lgd/fit.js";
import { lgdSettings } from "./lgd/models.js";
import { CONSTANT_LGD } from "./lgd/traits.js";
import { withMigration } from "./migration/migration.js";
import { readRatings } from "./migration/ratings.js";
import { joinObligors } from "./names.js";
import { withGroups } from "./obligor-groups.js";
import { rowPds } from "./pds.js";
import { withProtection } from "./protection/protection.js";
import { firstRepeatedCell } from "./repeats.js";

/** Joins a job's portfolio to its model. The book shares arrays with the portfolio: read them, never write. */
export function* buildBook(job: CheckedJob, engine: Engine): Steps<Book> {
  const { portfolio, model } = job;
  const contents = contentsOf(portfolio);
  const warnings = [...portfolioWarnings(job), ...job.warnings, ...ignoredByMethod(job)];
  refuseClashes(job);
  const ratings = readRatings(contents, model, warnings);
  const pd = rowPds(contents, model, ratings);
  const lgd = lgdSettings(model.lgd, contents, warnings);
  const loadings = lgd?.law.index?.loadings;
  refuseClashes(job, {
    dependentLgd: Boolean(lgd) && (!loadings || loadings.some((loading) => loading > 0)),
  });
  const amounts = readAmounts(contents, model.exposure);
  const repayments = readRepayments(contents, model, amounts, (row) => pd[row] === 1);
  if (repayments) warnings.push(...unusedRepayments(model));
  let book = yield* plainBook({ contents, model, pd, lgd, warnings }, amounts.exposure, engine);
  book.repayments = repayments;
  if (lgd) book = withRandomLgd(book, lgd, contents, engine);
  book = withRandomExposure(book, job, amounts, engine);
  book = yield* withMigration(book, job, contents, ratings, engine);
  book = withContagion(book, model, contents, engine);
  book = withGroups(book, model, portfolio, contents);
  return withProtection(book, model, portfolio, contents);
}

/** One period's defaults, with constant LGDs. */
function* plainBook(reading: Reading, exposure: Float64Array, engine: Engine): Steps<Book> {
  const { contents, model, pd, warnings } = reading;
  const { lgd, count = new Float64Array(contents.size).fill(1) } = contents.numbers;
  const [discountFactor] = discountFactors(model, engine);
  const ead = discountFactor === 1 ? exposure : exposure.map((amount) => amount * discountFactor);
  const dependence = dependenceOf(model.dependence);
  const { factors, factorLoadings, loadingVector, rho, factorless, settings } = yield* dependence.read(
    reading,
    engine,
  );
  warnings.push(...repeatedIds(contents));
  const { name, names } = joinObligors(
    contents,
    { pd, rho, count, loadingVector, intensity: undefined },
    warnings,
  );
  if (reading.lgd) warnings.push(...factorlessLgd(contents, factorless, reading.lgd, factors.names[0]));
  warnings.push(...factorlessExposure(reading, factorless, factors.names[0]));
  const book: Book = {
    rows: { name, exposure, ead, lgd, lowestLgd: lgd, highestLgd: lgd },
    discountFactor,
    names,
    factorLoadings,
    factors,
    dependence: settings,
    ...CONSTANT_LGD,
    migration: undefined,
    contagion: undefined,
    isMeanSimulated: false,
    needs: dependence.needs,
    warnings,
  };
  dependence.settle?.(book, engine);
  return book;
}

/** Such a row's loading vector is arbitrary, which is harmless only while its LGD follows no factor either. */
function factorlessLgd(contents: Contents, rows: number[], { law }: LgdSetup, first: string): Warning[] {
  const row = rows.find((place) => (law.index ? law.index.loadings[place] > 0 : !law.defaultDepth));
  if (row === undefined) return [];
  const message = `There is no factor in ${locate(contents, row)}, so its LGD follows the first one, ${show(first)}. Give every such row a factor.`;
  return [{ code: "lgd-factor-assumed", message }];
}

/** A repeated id is often a row pasted twice, or an obligor's second loan with no `obligor` to say so. */
function repeatedIds(contents: Contents): Warning[] {
  const ids = contents.columns.get("id");
  const row = ids ? firstRepeatedCell(ids, contents.size) : -1;
  if (row < 0) return [];
  const message = `An id is used again in ${locate(contents, row)}. Every row counts, and rows default together only if they have the same obligor.`;
  return [{ code: "duplicate-id", message }];
}
