import { expect, test } from "vitest";
import { analyze, baselCapital } from "../../src/index.js";
import { marginalRisk } from "../../src/manage/index.js";
import { distinctRows, factorsAt, loan } from "../support/books.js";
import { codesOf, MEASURES } from "../support/checks.js";
import { enumerateProtected } from "../support/protected-books.js";

const labelled = (length: number, fieldsOf = (_index: number) => ({})) =>
  distinctRows(length, (i) => ({ id: `L${i}`, region: "NSW"[Math.floor(i / 2) % 3], ...fieldsOf(i) }));
const BY = ["region", "id", "size"];
const widthOf = (interval = [0, 0]) => interval[1] - interval[0];
const hedge = { id: "hedge", by: "region", on: "N", share: 0.5 };
const threeFactors = {
  portfolio: labelled(24, (i) => ({ factor: "abc"[i % 3] })),
  model: { factors: { names: ["a", "b", "c"], correlation: 0.4 } },
};
const simulated = { method: "importance-sampling", scenarios: 8192 };

const JOBS = {
  ...Object.fromEntries(
    ["convolution", "saddlepoint", "laplace-inversion", "asymptotic", "pykhtin"].map((method) => [
      method,
      { method, portfolio: labelled(24, (i) => (i === 5 ? { pd: 1 } : {})) },
    ]),
  ),
  "quasi-random nodes, with protection": {
    ...threeFactors,
    model: { ...threeFactors.model, protection: [hedge] },
    method: "asymptotic",
    tolerance: 0.05,
  },
  "CreditRisk+": {
    portfolio: labelled(24, () => ({ rho: undefined, factor: "a" })),
    model: { dependence: { type: "credit-risk-plus", variances: { a: 1 } } },
  },
  "simulation over periods": {
    ...simulated,
    portfolio: labelled(24, (i) => ({ maturity: 1 + (i % 2), factor: "ab"[i % 2] })),
    model: { horizon: { years: 2, periods: 2 }, factors: factorsAt({ a: 0, b: 1 }) },
  },
  "a simulated expected loss": {
    ...simulated,
    portfolio: labelled(24),
    model: { protection: [{ ...hedge, attachment: 1, detachment: 4 }] },
  },
};

test.each(Object.entries(JOBS))("each breakdown is what its own run gives: %s", async (_, given) => {
  const job = { ...given, levels: [0.99] };
  const { contributions, breakdowns, defaulted } = await analyze({ ...job, contributions: { by: BY } });
  expect(breakdowns.map(({ by }) => by)).toEqual(BY);
  expect(contributions).toEqual(breakdowns[0]);
  expect(defaulted?.rows).toEqual(breakdowns[0].defaulted);
  for (const { by, rows, defaulted } of breakdowns) {
    const alone = await analyze({ ...job, contributions: { by } });
    expect(alone).not.toHaveProperty("breakdowns");
    expect(defaulted).toEqual(alone.defaulted?.rows);
    expect(rows.map(({ id }) => id)).toEqual(alone.contributions.rows.map(({ id }) => id));
    alone.contributions.rows.forEach((own, place) => {
      expect(rows[place].periods).toEqual(own.periods);
      for (const figure of ["exposure", "expectedLoss", ...MEASURES]) {
        // The same states are drawn, so only the order of the sums differs.
        expect(rows[place][figure]).toBeCloseTo(own[figure], 8);
        expect(widthOf(rows[place][`${figure}Interval`])).toBeCloseTo(widthOf(own[`${figure}Interval`]), 6);
      }
    });
  }
});

test("a protection counts with its rows in one grouping and alone in another, as enumeration says", async () => {
  const portfolio = labelled(6, (i) => ({ pd: 0.02 * (i + 1) }));
  const job = { portfolio, model: { protection: [hedge] }, levels: [0.99] };
  const { breakdowns } = await analyze({ ...job, method: "convolution", contributions: { by: BY } });
  const [byRegion, byId, bySize] = breakdowns.map(({ rows }) =>
    Object.fromEntries(rows.map(({ id, expectedShortfall }) => [id, expectedShortfall])),
  );
  const exact = enumerateProtected(job)
    .contributions(0.99)
    .map(({ expectedShortfall }) => expectedShortfall);
  Object.values(byId).forEach((figure, row) => expect(figure).toBeCloseTo(exact[row], 5));
  expect(Object.keys(byRegion)).toEqual(["N", "S", "W"]);
  expect(byRegion.N).toBeCloseTo(exact[0] + exact[1] + exact[6], 5);
  expect(Object.keys(bySize)).toEqual(["small", "large"]);
  expect(bySize.large).toBeCloseTo(exact[2] + exact[5], 5);
  const straddling = { ...job, model: { protection: [{ ...hedge, on: "S" }] }, contributions: { by: BY } };
  const counts = (await analyze(straddling)).breakdowns.map(({ rows }) => rows.at(-1).id);
  expect(counts).toEqual(["W", "hedge", "hedge"]);
});

test("a result with one grouping never drops the others in silence", async () => {
  const job = { portfolio: [loan({ a: "x", b: "y" })], contributions: { by: ["a", "b"] } };
  const basel = await baselCapital(job);
  expect(basel.contributions.by).toBe("a");
  expect(codesOf(basel)).toContain("input-ignored");
  await expect(marginalRisk(job)).rejects.toThrow(/one grouping.*a, b/);
  await expect(analyze({ ...job, contributions: { by: ["a", "c"] } })).rejects.toThrow(/no column "c"/);
  await expect(analyze({ ...job, contributions: { by: [] } })).rejects.toThrow(/has 0 entries/);
});
