// The economic capital of a book whose every loan is split among infinitely many obligors.
import type { CheckedJob } from "../job/check.js";
import { NUMBER_COLUMNS } from "../job/columns.js";
import type { Warning } from "../job/warning.js";
import { withColumns } from "../job/with-columns.js";
import { gammaQuantile } from "../math/index.js";
import type { Analysis } from "../measures/analysis.js";
import { objectionOf } from "../methods/choose.js";
import type { Problem } from "../methods/method.js";
import { poseProblem, problemOf } from "../methods/problem.js";
import { solve } from "../methods/solve.js";
import type { Book } from "../model/book.js";
import { withExposures } from "../model/exposure/amounts.js";
import { CONSTANT_LGD } from "../model/lgd/traits.js";
import { figureOf, less, type Figure } from "./figure.js";
import { stressedSectorBook, type Fixed } from "./fixed-factors.js";

/** At a job's highest level: the whole book's first, and then each group's of its contributions. */
export interface Capitals {
  figures: Figure[];
  warnings: Warning[];
}

/** A pool costs the same whatever its size, unless each of its defaults draws an LGD. */
const PIECES = { usual: 1e8, withRandomLgd: 20_000 };

const OF_SINGLE_NAMES = ["not-granular", "lumpy-contributions"];

const NEARLY_GRANULAR: Warning = {
  code: "not-granular",
  message: `asymptotic cannot carry this model, so the granular figures are simulated, with the loans split into parts of at most 1/${PIECES.withRandomLgd} of the exposure. The little risk of single names that is left is in no interval.`,
};

export function capitalsOf({ risk, contributions, warnings }: Analysis): Capitals {
  const highest = risk.reduce((one, other) => (other.level > one.level ? other : one));
  const ofGroups = (contributions?.rows ?? []).map((row) =>
    less(figureOf(row, "valueAtRisk"), figureOf(row, "expectedLoss")),
  );
  return { figures: [figureOf(highest, "economicCapital"), ...ofGroups], warnings };
}

/**
 * By `asymptotic`; or, where that cannot carry the model, by simulating a book of large pools. The job must have
 * nothing that singles out an obligor: no groups, contagion or provider.
 */
export async function granularCapitals(problem: Problem, hasOneFactor: boolean): Promise<Capitals> {
  if (hasOneFactor && problem.book.dependence.gammaSectors) return comonotoneSectors(problem);
  const shaped = ({ job, book, runner }: Problem) =>
    problemOf(job, atMeanLgds(hasOneFactor ? onOneFactor(book) : book), runner);
  const limit = shaped(problem);
  const isSimulated = objectionOf("asymptotic", limit) !== undefined;
  const pieces = limit.book.randomLgd ? PIECES.withRandomLgd : PIECES.usual;
  const analysis = isSimulated
    ? await solve("importance-sampling", shaped(await poseProblem(inPools(problem, pieces), problem.runner)))
    : await solve("asymptotic", limit);
  const warnings = analysis.warnings.filter(({ code }) => !OF_SINGLE_NAMES.includes(code));
  if (isSimulated && limit.book.randomLgd) warnings.push(NEARLY_GRANULAR);
  return capitalsOf({ ...analysis, warnings });
}

/** Every obligor keeps its `rho`, and has the same systematic index. */
function onOneFactor(book: Book): Book {
  return {
    ...book,
    names: { ...book.names, loadingVector: new Int32Array(book.names.pd.length) },
    factorLoadings: { start: Int32Array.of(0, 1), factor: Int32Array.of(0), weight: Float64Array.of(1) },
    factors: { names: book.factors.names.slice(0, 1), rank: 1, root: Float64Array.of(1) },
  };
}

/** An LGD or an exposure that follows nothing averages out. */
function atMeanLgds(book: Book): Book {
  const { rows, migration, needs } = book;
  if (book.lgdTraits.follows !== "nothing") return book;
  return {
    ...book,
    ...CONSTANT_LGD,
    rows: { ...rows, lowestLgd: rows.lgd, highestLgd: rows.lgd },
    migration: migration && { ...migration, rowExposure: undefined, rowLgd: undefined },
    needs: needs.filter((need) => need !== "staggered-recoveries" && need !== "exposure-and-lgd"),
  };
}

/** CreditRisk+'s sectors keep their own laws and move as one, so the VaR is the mean loss with each at its quantile. */
function comonotoneSectors(problem: Problem): Capitals {
  const { job, book, runner } = problem;
  const quantiles: Fixed = new Map();
  book.dependence.gammaSectors!.variances.forEach((variance, sector) =>
    quantiles.set(sector, [variance * gammaQuantile(job.levels[0], 1 / variance)]),
  );
  const [stressed, usual] = [
    problemOf(job, stressedSectorBook(book, quantiles, runner.engine), runner),
    problem,
  ].map(({ totals, contributions }) => [
    totals.expectedLoss,
    ...(contributions?.groups.totals.expectedLoss ?? []),
  ]);
  return { figures: stressed.map((loss, place) => ({ value: loss - usual[place] })), warnings: [] };
}

/** Splits each obligor into like ones that have at most one of so many `pieces` of the book's exposure. */
function inPools({ job, book: { rows, names }, totals }: Problem, pieces: number): CheckedJob {
  const exposures = new Float64Array(names.pd.length);
  rows.name.forEach((name, row) => (exposures[name] += rows.exposure[row]));
  const splits = Float64Array.from(rows.name, (name) => {
    const wanted = Math.ceil((pieces * exposures[name]) / totals.exposure) || 1;
    return Math.min(wanted, Math.floor(NUMBER_COLUMNS.count.most / names.count[name]));
  });
  const smaller = withExposures(
    job,
    rows.exposure.map((amount, row) => amount / splits[row]),
  );
  const count = splits.map((split, row) => split * names.count[rows.name[row]]);
  return { ...job, portfolio: withColumns(smaller, { count }) };
}
