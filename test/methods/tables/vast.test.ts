import { expect, test } from "vitest";
import { analyze } from "../../../src/index.js";
import { MEASURES } from "../../support/checks.js";
import { sectorBook } from "../../support/sector-books.js";

/** Each row but the first as so many obligors, which differ too little for any figure to show it. */
const unpooled = ([first, ...rows], count: number) => [
  first,
  ...rows.flatMap(({ id, ead, ...row }) =>
    Array.from({ length: count }, (_, copy) => ({
      ...row,
      id: `${id} ${copy}`,
      ead: ead * (1 + 1e-13 * copy),
    })),
  ),
];

test("a book in shards has the figures and contributions of the pools that it is made of, on any threads", async () => {
  const count = 200;
  const book = sectorBook(210, (index) => ({
    loan: `loan ${index}`,
    ...(index === 0 && { ead: 9000, pd: 0.01 }),
  }));
  const job = { ...book, levels: [0.999], tolerance: 0.002, contributions: { by: "loan" } };
  const pools = book.portfolio.map((row, index) => ({ ...row, count: index === 0 ? 1 : count }));
  const pooled = await analyze({ ...job, portfolio: pools }, { threads: 1 });
  const vast = { ...job, portfolio: unpooled(book.portfolio, count) };
  const sharded = await analyze(vast, { threads: 1 });
  expect([sharded.method, pooled.method]).toEqual(["laplace-inversion", "laplace-inversion"]);
  // The two runs have nearly the same states, so they agree far better than their intervals.
  expect(sharded.standardDeviation / pooled.standardDeviation).toBeCloseTo(1, 3);
  for (const key of ["valueAtRisk", "expectedShortfall"])
    expect(sharded.risk[0][key] / pooled.risk[0][key]).toBeCloseTo(1, 3);
  pooled.contributions.rows.forEach((row, group) => {
    for (const key of MEASURES)
      expect(sharded.contributions.rows[group][key] / row[key], key).toBeCloseTo(1, 2);
  });
  expect(await analyze(vast, { threads: 2 })).toEqual(sharded);
});

test("auto simulates a vast book whose tables prove too coarse, exactly as if it had been asked to", async () => {
  const book = sectorBook(201_000);
  const job = { ...book, levels: [0.5], tolerance: 0.2, thresholds: [] };
  const { method, expectedLoss } = await analyze(job, { threads: 1 });
  expect(method).toBe("laplace-inversion");
  // The states are not aimed at a threshold so far beyond the level.
  job.thresholds = [5 * expectedLoss];
  const stages = new Set();
  const result = await analyze(job, { threads: 1, onProgress: ({ stage }) => stages.add(stage) });
  expect(stages).toContain("integrating");
  const named = await analyze({ ...job, method: "importance-sampling" }, { threads: 1 });
  expect({ ...result, provenance: named.provenance }).toEqual(named);
});
