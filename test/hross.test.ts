import { expect, test } from "vitest";
import { EXPOSURE, hrossJob, LARGE_DEVIATIONS } from "../examples/hross-book.mjs";
import { CELLS, CURVE, FITS } from "../examples/hross-figures.mjs";
import { fitLgdLaw } from "../src/calibrate/index.js";
import { analyze } from "../src/index.js";

async function expectPercents(cell, method, percents, margin) {
  const { valueAtRisk, expectedShortfall } = (await analyze({ ...hrossJob(cell), method }, { threads: 1 }))
    .risk[0];
  [valueAtRisk, expectedShortfall].forEach((loss, i) =>
    expect(Math.abs((100 * loss) / EXPOSURE - percents[i])).toBeLessThan(margin),
  );
}

test.each(FITS)("Table 1: a $law recovery with mean $mean", ({ law, mean, truth }) => {
  const parameters = fitLgdLaw({ distribution: law, mean, deviation: 0.1 });
  expect(Object.values(parameters)).toEqual(truth.map((value) => expect.closeTo(value, 4)));
});

// Three rows in the lower half of the paper's Table 3 are wrong.
test.each(CELLS.filter(({ table, loading }) => table === 2 || loading === 1))(
  "Table $table: the published bound for $law at a loading of $loading",
  (cell) => expectPercents(cell, LARGE_DEVIATIONS, cell.bound, 0.04),
);

test.each([...CELLS, ...CURVE])(
  "the true figures for $law at a loading of $loading, as in Table $table",
  (cell) => expectPercents(cell, "saddlepoint", cell.truth, 0.003),
);
