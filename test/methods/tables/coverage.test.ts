import { expect, test } from "vitest";
import { analyze } from "../../../src/index.js";
import { sectorBook } from "../../support/sector-books.js";

const SEEDS = 40;
const GIANTS = [
  { ead: 3000, pd: 0.002 },
  { ead: 9000, pd: 0.0001 },
];

test.each([
  ["a small book", sectorBook(400), {}, {}],
  ["a book with giants", sectorBook(2000, (index) => GIANTS[index] ?? {}), {}, {}],
  [
    "a book under Student t",
    sectorBook(400, (index) => ({ ead: 1 + index / 40, count: 3 })),
    { dependence: { type: "student-t", df: 6 } },
    { method: "laplace-inversion", tolerance: 0.005 },
  ],
])("on %s, the ES interval of the inversion from tables is honest", async (_name, book, model, asked) => {
  const job = { ...book, model: { ...book.model, ...model }, levels: [0.999], tolerance: 0.002, ...asked };
  const reference = await analyze({ ...job, method: "importance-sampling", tolerance: 0.0004 });
  const truth = reference.risk[0].expectedShortfall;
  let misses = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { method, risk } = await analyze({ ...job, seed }, { threads: 1 });
    const [low, high] = risk[0].expectedShortfallInterval;
    expect(method).toBe("laplace-inversion");
    // The reference has an error of its own.
    if (Math.abs(risk[0].expectedShortfall - truth) > Math.hypot((high - low) / 2, 0.0004 * truth)) misses++;
  }
  // Of 40 honest intervals, more than 8 miss once in 7,700 trials.
  expect(misses).toBeLessThanOrEqual(8);
});
