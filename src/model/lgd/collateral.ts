import { Faults } from "../../job/faults.js";
import type { Contents } from "../../job/portfolio.js";
import { show } from "../../job/wording.js";

export const ANSWERS = new Map(
  Object.entries({ true: 1, yes: 1, y: 1, 1: 1, false: 0, no: 0, n: 0, 0: 0, "": 0 }),
);

/** 1 for each row that is secured. Without the column, none is. */
export function collateralOf(contents: Contents): Float64Array {
  const cells = contents.columns.get("collateral");
  const secured = new Float64Array(contents.size);
  const faults = new Faults(contents);
  for (let row = 0; cells && row < secured.length; row++) {
    const answer = ANSWERS.get(cells.text(row).toLowerCase());
    if (answer === undefined)
      faults.add(row, () => `collateral is ${show(cells.text(row))}. Write true or false.`, "collateral");
    else secured[row] = answer;
  }
  faults.throwIfAny();
  return secured;
}
