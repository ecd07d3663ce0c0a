import type { CheckedModel } from "../job/check.js";
import { FRACTION } from "../job/columns.js";
import { Faults, jobError } from "../job/faults.js";
import { describeCell, type Contents } from "../job/portfolio.js";
import { dependenceOf } from "./dependence/table.js";
import type { Ratings } from "./migration/ratings.js";

/** Each row's default probability. Whether a `pd` may be empty or above 1 depends on the model. */
export function rowPds(contents: Contents, { dependence }: CheckedModel, ratings?: Ratings): Float64Array {
  const pd = ratings ? ratedPds(contents, ratings) : ownPds(contents);
  const most = dependenceOf(dependence).needs.includes("intensities") ? Infinity : 1;
  const faults = new Faults(contents);
  for (let row = 0; row < pd.length; row++) {
    if (!(pd[row] <= most))
      faults.add(row, () => describeCell("pd", contents.columns.get("pd")!, row, FRACTION.wanted), "pd");
  }
  faults.throwIfAny();
  return pd;
}

function ratedPds({ numbers: { pd } }: Contents, { ofRow, pds }: Ratings): Float64Array {
  return Float64Array.from(ofRow, (rating, row) => (pd && pd[row] >= 0 ? pd[row] : pds[rating]));
}

function ownPds({ numbers: { pd } }: Contents): Float64Array {
  if (pd) return pd;
  const message =
    "The portfolio has no column pd, and the job does not say what its ratings mean. Add the column, or model.pdByRating, or model.migration.";
  throw jobError("missing-column", "portfolio", message);
}
