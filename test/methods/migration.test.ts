import { describe, expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { MEASURES } from "../support/checks.js";
import { enumerate, given, matrix, migration, ratings, rowGiven, values } from "../support/migration.js";
import { lineNodes, planeNodes } from "../support/quadrature.js";

const LEVEL = 0.99;
const line = lineNodes(0.5, []);
const run = (job) => analyze({ levels: [LEVEL], ...job }, { threads: 1 });
const worth = (rating: string, lgd: number) => values[rating] ?? 1 - lgd;

/** One obligor with these rows, revalued by rating. */
const revalued = (rows, chances = rowGiven(matrix[ratings.indexOf(rows[0].rating)], rows[0].rho)) => ({
  losses: ratings.map((to) =>
    Object.fromEntries(rows.map(({ id, ead, lgd, rating }) => [id, ead * (values[rating] - worth(to, lgd))])),
  ),
  chances: (state) => chances(state.length > 1 ? state : state[0]),
});

/** An exact figure lies within five standard errors of a simulated one, and within 1e-4 of a computed one. */
async function expectExact(job, exact) {
  const scenarios = job.method === "convolution" ? {} : { scenarios: 60_000 };
  const result = await run({ contributions: true, ...scenarios, ...job });
  const check = (entry, truth, name) => {
    expect(entry.expectedLoss, name).toBeCloseTo(truth.expectedLoss, 6);
    for (const measure of MEASURES) {
      const [low, high] = entry[`${measure}Interval`] ?? [0, 0];
      // A VaR that sits on the next atom shares out differently, and its interval does not say so.
      if (
        measure === "valueAtRisk" &&
        name !== "book" &&
        Math.abs(result.risk[0].valueAtRisk - exact.valueAtRisk) > 1e-6
      )
        continue;
      const allowed = (5 * (high - low)) / (2 * 1.96) + 1e-4 * exact.expectedShortfall;
      expect(Math.abs(entry[measure] - truth[measure]), `${name} ${measure}`).toBeLessThanOrEqual(allowed);
    }
  };
  check({ ...result, ...result.risk[0] }, exact, "book");
  const [low, high] = result.risk[0].expectedShortfallInterval ?? [0, 0];
  expect(high - low).toBeLessThan(0.1 * exact.expectedShortfall);
  for (const row of result.contributions.rows) check(row, exact.rows[row.id], row.id);
}

const bond = (id, rating, ead, more = {}) => ({ id, rating, ead, lgd: 0.6, rho: 0.3, ...more });
const ALL = ["monte-carlo", "importance-sampling", "convolution"];
const SIMULATIONS = ALL.slice(0, 2);

describe("migration agrees with a list of every outcome", () => {
  const [safe, pool, weak] = [
    bond("safe", "A", 30),
    bond("pool", "B", 10, { count: 2 }),
    bond("weak", "C", 20, { lgd: 0.5 }),
  ];
  const book = enumerate(
    [safe, pool, pool, weak].map((row) => revalued([row])),
    line,
    LEVEL,
  );
  test.each(ALL)("for a pool, a name that never defaults and one that gains, by %s", (method) =>
    expectExact({ portfolio: [safe, pool, weak], model: { migration }, method }, book),
  );

  const twins = [
    bond("senior", "B", 20, { obligor: "x", lgd: 0.2 }),
    bond("junior", "B", 10, { obligor: "x", lgd: 0.9 }),
  ];
  const unlike = { portfolio: [...twins, weak], model: { migration } };
  test.each(SIMULATIONS)("for unlike bonds of one obligor, by %s", (method) =>
    expectExact({ ...unlike, method }, enumerate([revalued(twins), revalued([weak])], line, LEVEL)),
  );

  test("and convolution will not guess how unlike bonds share", async () => {
    await expect(run({ ...unlike, method: "convolution", contributions: true })).rejects.toThrow(
      /unlike loans/,
    );
  });

  test.each(ALL)("for a row with its own pd, by %s", (method) => {
    const own = revalued(
      [weak],
      rowGiven([0.02, 0.18, 0.68].map((p) => (p * 0.78) / 0.88).concat(0.22), 0.3),
    );
    const exact = enumerate([own, revalued([safe])], line, LEVEL);
    return expectExact({ portfolio: [{ ...weak, pd: 0.22 }, safe], model: { migration }, method }, exact);
  });

  test.each(ALL)("for a recovery of all or nothing, by %s", (method) => {
    const chances = rowGiven(matrix[2], 0.3);
    const allOrNothing = {
      losses: [-6, -4, 0, -6, 14].map((loss) => ({ weak: loss })),
      chances: ([y]) => chances(y).flatMap((chance, to) => (to === 3 ? [chance / 2, chance / 2] : chance)),
    };
    const sure = [safe, pool].map((row) => ({ ...row, lgd: 1 }));
    const exact = enumerate([allOrNothing, ...[...sure, sure[1]].map((row) => revalued([row]))], line, LEVEL);
    const lgd = { type: "index", distribution: "bernoulli", loading: 0 };
    return expectExact({ portfolio: [weak, ...sure], model: { migration, lgd }, method }, exact);
  });

  test.each(ALL)("for exponential hazard rates, by %s", (method) => {
    // With a volatility of 1 the bound at probability c is c / (1 - c). The sum is over the log of the rate.
    const rates = Array.from({ length: 60 }, (_, i) => Math.exp(i / 3 - 16.5));
    const exponential = (row) => {
      const atOrBelow = [1, 2, 3].map((to) => {
        const c = matrix[ratings.indexOf(row.rating)].slice(to).reduce((a, b) => a + b);
        const nodes = rates.map((rate) => given(-Math.expm1((-rate * c) / (1 - c)), row.rho));
        return (y) => rates.reduce((sum, rate, i) => sum + ((rate * Math.exp(-rate)) / 3) * nodes[i](y), 0);
      });
      return revalued([row], (y) =>
        [1, ...atOrBelow.map((chance) => chance(y))].map((c, to, all) => c - (all[to + 1] ?? 0)),
      );
    };
    const model = { migration: { ...migration, hazardVolatility: { A: 1, B: 1, C: 1 } } };
    const exact = enumerate([pool, pool, weak].map(exponential), lineNodes(1, []), LEVEL);
    return expectExact({ portfolio: [pool, weak], model, method }, exact);
  });

  test.each(ALL)("over two periods, by %s", (method) => {
    const rows = [...matrix, [0, 0, 0, 1]].map((row) => rowGiven(row, 0.3));
    const twice = (row) =>
      revalued([row], ([first, second]) => {
        const later = rows.map((chances) => chances(second));
        const sooner = rows[ratings.indexOf(row.rating)](first);
        return ratings.map((_, to) => sooner.reduce((sum, chance, via) => sum + chance * later[via][to], 0));
      });
    const exact = enumerate([safe, weak].map(twice), planeNodes(0.5), LEVEL);
    return expectExact(
      { portfolio: [safe, weak], model: { migration, horizon: { years: 2, periods: 2 } }, method },
      exact,
    );
  });
});

describe("over several periods", () => {
  const loan = (id, ead, maturity, more = {}) => ({ id, ead, maturity, pd: 0.05, lgd: 1, rho: 0.3, ...more });
  const by = (years: number) => 1 - 0.95 ** years;

  test.each(SIMULATIONS)("an obligor's loans drop out one by one, by %s", (method) => {
    const [half, whole] = [0.5, 1].map((years) => given(by(years), 0.3));
    const staggered = {
      losses: [{ short: 3, long: 4 }, { long: 4 }, {}],
      chances: ([a, b]) => [
        half(a),
        whole(a) - half(a) + (1 - whole(a)) * half(b),
        (1 - whole(a)) * (1 - half(b)),
      ],
    };
    const lasting = {
      losses: [{ lasting: 5 }, {}],
      chances: ([a, b]) => [1 - (1 - whole(a)) * (1 - whole(b)), (1 - whole(a)) * (1 - whole(b))],
    };
    const portfolio = [
      loan("short", 3, 0.5, { obligor: "x" }),
      loan("long", 4, 1.5, { obligor: "x" }),
      loan("lasting", 5, null),
    ];
    const job = { portfolio, model: { horizon: { years: 2, periods: 2 } }, method };
    return expectExact(job, enumerate([staggered, lasting], planeNodes(0.5), LEVEL));
  });

  test.each(ALL)("autocorrelation keeps the PD and joins the periods, by %s", (method) => {
    const nodes = planeNodes(0.5).map(({ state: [a, b], weight }) => ({
      state: [a, 0.6 * a + 0.8 * b],
      weight,
    }));
    const first = given(0.05, 0.3);
    const survival =
      (second) =>
      ([a, b]) =>
        (1 - first(a)) * (1 - second(b));
    // The second period's threshold is the one at which 0.95 squared of all obligors survive.
    let [low, high] = [0.05, 0.1];
    while (high - low > 1e-9) {
      const middle = (low + high) / 2;
      const survives = survival(given(middle, 0.3));
      if (nodes.reduce((sum, { state, weight }) => sum + weight * survives(state), 0) > 0.95 ** 2)
        low = middle;
      else high = middle;
    }
    const survives = survival(given(low, 0.3));
    const portfolio = [loan("a", 2, 9), loan("b", 3, 9), loan("c", 7, 9)];
    const obligors = portfolio.map(({ id, ead }) => ({
      losses: [{ [id]: ead }, {}],
      chances: (state) => [1 - survives(state), survives(state)],
    }));
    const model = { horizon: { years: 2, periods: 2, autocorrelation: 0.6 } };
    return expectExact({ portfolio, model, method }, enumerate(obligors, nodes, LEVEL));
  });
});

describe("a book of many names", () => {
  const portfolio = Array.from({ length: 60 }, (_, i) => bond(`b${i}`, ratings[i % 3], 10 * (1 + (i % 4))));
  const job = { portfolio, model: { migration }, contributions: { by: "rating" } };
  const exact = run({ ...job, method: "convolution" });

  test.each([
    ["monte-carlo", 0.03],
    ["importance-sampling", 0.01],
    ["saddlepoint", 0.005],
    ["laplace-inversion", 0.005],
  ])("has by %s the shortfall and shares of convolution, within %s", async (method, share) => {
    const [result, truth] = [await run({ ...job, method, tolerance: share / 2.5 }), await exact];
    const shortfall = truth.risk[0].expectedShortfall;
    expect(Math.abs(result.risk[0].expectedShortfall / shortfall - 1)).toBeLessThan(share);
    truth.contributions.rows.forEach((row, place) =>
      expect(
        Math.abs(result.contributions.rows[place].expectedShortfall - row.expectedShortfall),
      ).toBeLessThan(share * shortfall),
    );
  });

  test("gives the same bytes on two threads", async () => {
    const fixed = { ...job, method: "monte-carlo", scenarios: 50_000 };
    expect(await analyze({ levels: [LEVEL], ...fixed }, { threads: 2 })).toEqual(await run(fixed));
  });

  test("has with beta recoveries the same shortfall by convolution and by simulation", async () => {
    const random = {
      model: { migration },
      portfolio: portfolio.slice(0, 6).map((row) => ({ ...row, lgdSd: 0.25 })),
    };
    const [truth] = (await run({ ...random, method: "convolution" })).risk;
    const [{ expectedShortfall }] = (await run({ ...random, method: "importance-sampling" })).risk;
    expect(Math.abs(expectedShortfall / truth.expectedShortfall - 1)).toBeLessThan(0.0125);
  });

  test("loses, if infinitely granular, its conditional mean at the factor's quantile", async () => {
    const mean = portfolio.reduce((sum, row) => {
      const { losses, chances } = revalued([row]);
      return (
        sum + chances([-2.3263478740408408]).reduce((own, chance, to) => own + chance * losses[to][row.id], 0)
      );
    }, 0);
    expect((await run({ ...job, method: "asymptotic" })).risk[0].valueAtRisk).toBeCloseTo(mean, 6);
  });

  test("has negative contributions at a level whose VaR is a gain", async () => {
    const { risk, contributions } = await run({ ...job, method: "convolution", levels: [0.02] });
    expect(risk[0].valueAtRisk).toBeLessThan(0);
    // The best rating cannot gain.
    expect(contributions.rows.map(({ valueAtRisk }) => Math.sign(valueAtRisk))).toEqual([1, -1, -1]);
  });
});
