import type { CheckedJob } from "../job/check.js";
import { Faults } from "../job/faults.js";
import { describeCell, type Contents } from "../job/portfolio.js";

const FRACTION = "a fraction from 0 to 1, such as 0.02 for 2%";

/** Each row's default probability. Whether a `pd` may be empty or above 1 depends on the model. */
export function rowPds(contents: Contents, { dependence }: CheckedJob["model"]): Float64Array {
  const { pd } = contents.numbers;
  if (dependence.type === "credit-risk-plus" && dependence.defaults === "poisson") return pd;
  const faults = new Faults(contents);
  for (let row = 0; row < pd.length; row++) {
    if (!(pd[row] <= 1))
      faults.add(row, () => describeCell("pd", contents.columns.get("pd")!, row, FRACTION));
  }
  faults.throwIfAny();
  return pd;
}
