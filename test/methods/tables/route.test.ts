import { expect, test } from "vitest";
import { analyze } from "../../../src/index.js";
import { stressFactors } from "../../../src/manage/index.js";
import { analyzeSoundly, figuresOf, MEASURES } from "../../support/checks.js";
import { sectorBook } from "../../support/sector-books.js";

const job = { ...sectorBook(900), levels: [0.99, 0.999], tolerance: 0.004 };

/** Two estimates differ by at most 4.5 standard errors. */
function expectAlike(a, b, key) {
  const errors = [a, b].map(({ [`${key}Interval`]: [low, high] }) => (high - low) / (2 * 1.96));
  expect(Math.abs(a[key] - b[key]), key).toBeLessThanOrEqual(4.5 * Math.hypot(...errors));
}

function expectAsSimulated(result, simulated) {
  expect([result.method, simulated.method]).toEqual(["laplace-inversion", "importance-sampling"]);
  expect(result.scenarios).toBe(0);
  expectAlike(result, simulated, "standardDeviation");
  result.risk.forEach((risk, index) => {
    for (const key of ["valueAtRisk", "expectedShortfall"]) expectAlike(risk, simulated.risk[index], key);
    const [low, high] = risk.expectedShortfallInterval;
    expect((high - low) / 2).toBeLessThanOrEqual(job.tolerance * risk.expectedShortfall);
  });
}

test("auto inverts a large book in sectors, and agrees with simulation in every figure", async () => {
  const asked = { ...job, thresholds: [400], contributions: { by: "factor" } };
  const result = await analyzeSoundly(asked);
  const simulated = await analyzeSoundly({ ...asked, method: "importance-sampling" });
  expectAsSimulated(result, simulated);
  expectAlike(result.tail[0], simulated.tail[0], "probability");
  result.contributions.rows.forEach((row, group) => {
    for (const key of MEASURES) expectAlike(row, simulated.contributions.rows[group], key);
  });
});

test("the tables follow the factors under a stress", async () => {
  const stressed = (method) => stressFactors({ ...job, method }, { a: -4 }, { threads: 1 });
  expectAsSimulated(await stressed("auto"), await stressed("importance-sampling"));
});

test.each([
  ["losses on a coarse lattice", sectorBook(300, () => ({ ead: 1 }))],
  [
    "a VaR at one giant's loss, and contributions",
    { ...sectorBook(204), levels: [0.99], contributions: { by: "factor" } },
  ],
  ["a threshold far beyond its levels", { ...job, thresholds: [6000] }],
  [
    "a giant with a wide LGD",
    sectorBook(900, (index) => (index === 0 ? { ead: 9000, pd: 0.01, lgdSd: 0.3 } : {})),
  ],
])("auto simulates a book with %s, exactly as if it had been asked to", async (_name, book) => {
  const asked = { ...book, tolerance: 0.004 };
  expect(figuresOf(await analyzeSoundly(asked))).toEqual(
    figuresOf(await analyzeSoundly({ ...asked, method: "importance-sampling" })),
  );
});

test("the noise of a very granular book's states is not taken for the series' error", async () => {
  const pools = sectorBook(300, (index) => ({ count: 2000 + 10 * index, factor: "abc"[index % 3] }));
  for (let seed = 1; seed <= 6; seed++)
    expect((await analyze({ ...pools, seed }, { threads: 1 })).method).toBe("laplace-inversion");
});

test.each([2, 5])(
  "where the tail is flat at the level, the VaR's interval spans the flat (seed %i)",
  async (seed) => {
    // Below the giant's loss of 13,500 the tail is its PD and a little more, so the VaR is no less.
    const book = sectorBook(900, (index) => (index === 0 ? { ead: 30_000, pd: 0.01 } : {}));
    const { risk } = await analyze({ ...book, levels: [0.99], seed }, { threads: 1 });
    const [low, high] = risk[0].valueAtRiskInterval;
    expect(low).toBeLessThan(13_500);
    expect(high).toBeGreaterThanOrEqual(13_500);
  },
);

test("the route gives the same bytes on two threads", async () => {
  const asked = { ...job, contributions: true };
  const alone = await analyze(asked, { threads: 1 });
  expect(alone.method).toBe("laplace-inversion");
  expect(JSON.stringify(await analyze(asked, { threads: 2 }))).toBe(JSON.stringify(alone));
});
