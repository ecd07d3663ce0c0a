import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Contents } from "../job/portfolio.js";
import type { Warning } from "../job/warning.js";
import type { Engine } from "../wasm/engine.js";
import type { Message } from "../wasm/message.js";
import type { Book, Names } from "./book.js";
import { encodeModel } from "./encode.js";
import { withRandomLgd } from "./lgd/fit.js";
import { joinObligors } from "./names.js";
import { readSectors, type SectorOptions } from "./sectors.js";

/** A bound is passed with a probability of at most `exp` of minus this, which is 1e-20. */
const REMOTENESS = 46;

/** The keys of the model that go with CreditRisk+. Any other is refused. */
const COMPATIBLE = ["dependence", "lgd", "pdByRating", "ratingAliases"];

/** What is read from a portfolio under any model. `settings` are those of a random LGD. */
interface Reading {
  contents: Contents;
  model: CheckedJob["model"];
  pd: Float64Array;
  count: Float64Array;
  settings: Message | undefined;
  warnings: Warning[];
}

/** A CreditRisk+ book. Its factors are the sectors that vary, and each has a standard normal of its own. */
export function sectorBook(
  { contents, model, pd, count, settings, warnings }: Reading,
  options: SectorOptions,
  engine: Engine,
): Book {
  const { ead, lgd } = contents.numbers;
  refuseConflicts(model, settings);
  if (contents.numbers.rho)
    warnings.push({ code: "column-ignored", message: "CreditRisk+ does not read the column rho." });
  const { names: sectors, variances, directions, direction } = readSectors(contents, options, warnings);
  const { name, names } = joinObligors(
    contents,
    { pd, rho: new Float64Array(pd.length), count, direction },
    warnings,
  );
  const rank = sectors.length;
  const root = new Float64Array(rank * rank).map((_, at) => Number(at % (rank + 1) === 0));
  const isPoisson = options.defaults === "poisson";
  const book: Book = {
    rows: { name, ead, lgd, lowestLgd: lgd, highestLgd: lgd },
    names: { ...names, intensity: names.pd },
    directions,
    factors: { names: sectors, rank, root },
    dependence: { dependence: options.type, sectorVariances: variances },
    severity: { severity: "constant" },
    events: { events: "defaults" },
    needs: isPoisson ? ["dependence", "intensities"] : ["dependence"],
    warnings,
  };
  settleNames(book, engine);
  return settings ? withRandomLgd(book, settings, contents, engine) : book;
}

/** Sets what follows from the intensities, which the names' `pd` must hold. */
export function settleNames(book: Book, engine: Engine): void {
  const variances = book.dependence.sectorVariances as Float64Array;
  if (book.needs.includes("intensities"))
    book.names.mostDefaults = mostDefaults(book.names, Math.max(...variances));
  else book.names.pd = engine.call<{ pd: Float64Array }>("cappedPds", encodeModel(book)).pd;
}

function refuseConflicts(model: CheckedJob["model"], settings: Message | undefined): void {
  const other = Object.entries(model).find(
    ([key, value]) => value !== undefined && !COMPATIBLE.includes(key),
  );
  if (other) {
    const message = `CreditRisk+ does not take model.${other[0]}: it has one period, and defaults that depend only on the independent sectors of model.dependence.variances. Remove one.`;
    throw new CreditTailError("invalid-job", message);
  }
  const loadings = settings?.lgdLoadings as Float64Array | undefined;
  if (settings && (!loadings || loadings.some((loading) => loading > 0))) {
    const message =
      'CreditRisk+ has no normal factors or asset values for LGD to follow. Make model.lgd "constant", or "index" with a loading and every lgdLoading of 0.';
    throw new CreditTailError("invalid-job", message);
  }
}

/** Chernoff's bounds on a sector, and then on a Poisson count. */
function mostDefaults({ pd, count }: Names, variance: number): Float64Array {
  const above = (mean: number, scale: number): number =>
    mean + Math.sqrt(2 * REMOTENESS * mean * scale) + REMOTENESS * scale;
  return pd.map((intensity, name) => Math.ceil(above(count[name] * intensity * above(1, variance), 1)));
}
