import { describe, expect, it } from "vitest";
import { prepare } from "../../src/index.js";
import { stressTest } from "../../src/manage/index.js";
import { exactLosses } from "../support/exact.js";
import { enumerate, given, matrix, migration, ratings, rowGiven } from "../support/migration.js";
import { normalCdf, normalQuantile } from "../support/normal.js";
import { planeNodes } from "../support/quadrature.js";
import { expectCovered, INLINE, lumpy, MEASURES } from "./books.js";

const only = async (job, stress) => (await stressTest(job, [{ id: "s", ...stress }], INLINE)).stressed[0];
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const lossesOf = ({ contributions }) => contributions.rows.map((row) => row.expectedLoss);
const closeTo = (values: number[]) => values.map((value) => expect.closeTo(value, 9));

describe("a shock", () => {
  const job = { portfolio: lumpy, levels: [0.99], method: "convolution" } as const;

  it("multiplies its segment, and overlapping shocks multiply each other", async () => {
    const shocks = [{ by: "desk", on: "b", pd: 2, ead: 2 }, { pd: 1.5 }, { on: "loan", lgd: 2 }];
    const { base, stressed } = await stressTest(job, [{ id: "s", shocks }], INLINE);
    const portfolio = lumpy.map((row) => ({
      ...row,
      pd: Math.min(row.pd * (row.desk === "b" ? 3 : 1.5), 1),
      ead: row.ead * (row.desk === "b" ? 2 : 1),
      lgd: row.id === "loan" ? 1 : row.lgd,
    }));
    for (const key of MEASURES) {
      expect(base.risk[0][key]).toBeCloseTo(exactLosses(job).risk(0.99)[key], 3);
      expect(stressed[0].risk[0][key]).toBeCloseTo(exactLosses({ portfolio }).risk(0.99)[key], 3);
    }
    expect(stressed[0]).toMatchObject({ id: "s", shocks });
  });

  it("comes before the factors are fixed", async () => {
    const portfolio = [{ ead: 1, pd: 0.01, lgd: 1, rho: 0.2 }];
    const { expectedLoss } = await only({ portfolio }, { factors: { common: -2 }, shocks: [{ pd: 3 }] });
    expect(expectedLoss).toBeCloseTo(given(0.03, 0.2)(-2), 10);
  });

  it("to a PD moves all the obligor's loans, once, and says so", async () => {
    const result = await only(
      { ...job, contributions: true },
      {
        shocks: [
          { by: "desk", on: "a", pd: 2 },
          { by: "obligor", on: "x", pd: 1.5 },
        ],
      },
    );
    expect(lossesOf(result)).toEqual(closeTo([0.32, 1.8, 0.18, 0.3, 0.28, 2]));
    expect(codesOf(result).filter((code) => code === "shock-widened")).toHaveLength(1);
  });

  it("to an exposure resizes the undrawn amount too", async () => {
    const portfolio = [{ ead: 10, undrawn: 20, pd: 0.01, lgd: 1, rho: 0.2 }];
    const result = await only({ portfolio, model: { exposure: { ccf: 0.5 } } }, { shocks: [{ ead: 1.5 }] });
    expect(result.exposure).toBeCloseTo(30, 10);
  });

  it("to an LGD narrows a deviation that its law can no longer have", async () => {
    const portfolio = [{ ead: 1, pd: 1, lgd: 0.5, lgdSd: 0.4, rho: 0 }];
    const result = await only({ portfolio, method: "convolution" }, { shocks: [{ lgd: 1.8 }] });
    expect(result.expectedLoss).toBeCloseTo(0.9, 10);
    expect(result.standardDeviation).toBeCloseTo(0.8 * Math.sqrt(0.9 * 0.1), 4);
    expect(codesOf(result)).toContain("shock-bounded");
  });

  describe("to rated loans", () => {
    const portfolio = [
      { id: "a", rating: "A", desk: "x", ead: 1, lgd: 0.6, rho: 0.2 },
      { id: "b", rating: "B", desk: "x", ead: 1, lgd: 0.6, rho: 0.2 },
      { id: "c", rating: "B", desk: "y", ead: 1, lgd: 0.6, rho: 0.2 },
    ];
    const rated = (model, by = "id") => ({ portfolio, model, contributions: { by }, scenarios: 2000 });
    const scaled = (multipliers: number[]) => [
      ...matrix.map((row, from) => {
        const pd = row[3] * multipliers[from];
        return [...row.slice(0, 3).map((chance) => (chance * (1 - pd)) / (1 - row[3])), pd];
      }),
      [0, 0, 0, 1],
    ];
    const twice = (rows: number[][], from: number) =>
      rows.map((_, to) => rows.reduce((sum, row, via) => sum + rows[from][via] * row[to], 0));
    const valued = (chances: number[], from: number) =>
      [1, 0.9, 0.7][from] - [1, 0.9, 0.7, 0.4].reduce((sum, value, to) => sum + value * chances[to], 0);
    const onDesk = { shocks: [{ by: "desk", on: "x", pd: 2 }] };

    it("takes a table of PDs, with its aliases", async () => {
      const model = { pdByRating: { 1: 0.01, 2: 0.05 }, ratingAliases: { A: "1", B: "2" } };
      const result = await only(rated(model), { shocks: [{ by: "rating", on: "B", pd: 2 }] });
      expect(lossesOf(result)).toEqual(closeTo([0.006, 0.06, 0.06]));
    });

    it("over one year rescales the rest of the segment's transitions", async () => {
      const result = await only(rated({ migration }), onDesk);
      const rows = scaled([2, 2, 2]);
      expect(lossesOf(result)).toEqual(
        closeTo([valued(rows[0], 0), valued(rows[1], 1), valued(matrix[1], 1)]),
      );
      expect(codesOf(result)).not.toContain("pd-overrides-rating");
    });

    it.each([1, 2])(
      "over two years in %i periods follows the segment through later ratings",
      async (periods) => {
        const result = await only(rated({ migration, horizon: { years: 2, periods } }, "rating"), onDesk);
        const [shocked, usual] = [scaled([2, 2, 2]), scaled([1, 1, 1])];
        expect(result.contributions!.rows.map(({ id }) => id)).toEqual(["A", "B"]);
        expect(lossesOf(result)).toEqual(
          closeTo([valued(twice(shocked, 0), 0), valued(twice(shocked, 1), 1) + valued(twice(usual, 1), 1)]),
        );
      },
    );

    it("over two years refuses more multipliers than there is room to copy the ratings for", () => {
      const many = Array.from({ length: 40 }, (_, id) => ({ ...portfolio[1], id }));
      const shocks = many.map(({ id }) => ({ on: id, pd: 2 + id / 100 }));
      const job = { portfolio: many, model: { migration, horizon: { years: 2 } } };
      return expect(only(job, { shocks })).rejects.toThrow(/40 different multipliers .* 32 fit/);
    });

    it("over two years changes a rating's PD for those who move to it", async () => {
      const model = { migration: { ratings, matrix }, horizon: { years: 2 } };
      const result = await only(rated(model), { shocks: [{ by: "rating", on: "C", pd: 3 }] });
      const rows = scaled([1, 1, 3]);
      expect(lossesOf(result)).toEqual(closeTo([0, 1, 1].map((from) => 0.6 * twice(rows, from)[3])));
    });
  });
});

describe("a path", () => {
  const [pd, rho, correlation] = [0.05, 0.4, 0.6];
  const path = [-2.5, 0.5];
  const portfolio = [
    { id: "mill", ead: 2, pd, lgd: 1, rho, factor: "steel" },
    { id: "van", ead: 3, pd, lgd: 1, rho, factor: "cars" },
    { id: "bus", ead: 4, pd, lgd: 1, rho, factor: "cars" },
  ];
  const below = (threshold: number, index: number) =>
    normalCdf((threshold - Math.sqrt(rho) * index) / Math.sqrt(1 - rho));

  it.each([0, 0.8])(
    "moves the free factors, whose rest has an autocorrelation of %f",
    async (autocorrelation) => {
      const nodes = planeNodes(0.5).map(({ state: [a, b], weight }) => ({
        state: [a, autocorrelation * a + Math.sqrt(1 - autocorrelation ** 2) * b],
        weight,
      }));
      const mean = (of: (state: number[]) => number) =>
        nodes.reduce((sum, { state, weight }) => sum + weight * of(state), 0);
      // The second year's threshold keeps the survivors' PD over all states.
      const first = normalQuantile(pd);
      let second = first;
      for (let step = 0; step < 20; step++)
        second +=
          first - normalQuantile(mean(([a, b]) => (1 - below(first, a)) * below(second, b)) / (1 - pd));
      const chancesOf = (factor: string) => (rest: number[]) => {
        const [a, b] = path.map((value, t) =>
          factor === "steel" ? value : correlation * value + 0.8 * rest[t],
        );
        const [early, late] = [below(first, a), (1 - below(first, a)) * below(second, b)];
        return [early, late, 1 - early - late];
      };
      const obligors = portfolio.map(({ id, ead, factor }) => ({
        losses: [{ [id]: ead }, { [id]: ead }, {}],
        chances: chancesOf(factor),
      }));
      const truth = enumerate(obligors, nodes, 0.9);

      const model = {
        factors: { names: ["steel", "cars"], correlation },
        horizon: { years: 2, periods: 2, autocorrelation },
      };
      const result = await only(
        { portfolio, model, levels: [0.9], contributions: { by: ["factor", "id"] }, scenarios: 100_000 },
        { factors: { steel: path } },
      );
      expectCovered(result, "expectedLoss", truth.expectedLoss);
      expectCovered(result.risk[0], "expectedShortfall", truth.expectedShortfall);
      for (const period of [0, 1]) {
        const losses = portfolio.map(
          ({ ead, factor }) => ead * mean((rest) => chancesOf(factor)(rest)[period]),
        );
        expectCovered(result.periods![period], "expectedLoss", losses[0] + losses[1] + losses[2]);
        expectCovered(result.contributions!.rows[1].periods![period], "expectedLoss", losses[1] + losses[2]);
        expectCovered(result.breakdowns![1].rows[2].periods![period], "expectedLoss", losses[2]);
      }
      expect(result.periods![0].expectedLoss + result.periods![1].expectedLoss).toBeCloseTo(
        result.expectedLoss,
        10,
      );
      expect(result.warnings).toEqual([]);
    },
  );

  const horizon = { years: 2, periods: 2 };
  const [early, hazard] = path.map(given(pd, rho));

  it("gives each period's LGD that period's factor", async () => {
    const lgd = { type: "index", distribution: "normal", loading: 0.5 };
    const pool = { ead: 1, pd, lgd: 0.5, lgdSd: 0.1, rho, count: 100 };
    const job = { portfolio: [pool], model: { horizon, lgd }, scenarios: 10_000 };
    const { periods } = await only(job, { factors: { common: path } });
    expectCovered(periods![0], "expectedLoss", 100 * early * 0.625);
    expectCovered(periods![1], "expectedLoss", 100 * (1 - early) * hazard * 0.475);
  });

  it("takes what a layer pays off the period that reaches it", async () => {
    const loans = ["a", "b"].map((id) => ({ id, desk: "x", ead: 1, pd, lgd: 1, rho }));
    const protection = [{ id: "second loss", by: "desk", on: "x", attachment: 1 }];
    const job = { portfolio: loans, model: { horizon, protection }, scenarios: 50_000 };
    const { periods } = await only(job, { factors: { common: path } });
    expectCovered(periods![0], "expectedLoss", 1 - (1 - early) ** 2);
    expectCovered(periods![1], "expectedLoss", (1 - early) ** 2 * (1 - (1 - hazard) ** 2));
  });

  it("counts a caught default in its own period", async () => {
    const contagion = { countries: { Ruritania: 0.1 } };
    const pool = { ead: 1, pd, lgd: 1, rho, count: 10, country: "Ruritania" };
    const job = { portfolio: [pool], model: { horizon, contagion }, scenarios: 20_000 };
    const { periods } = await only(job, { factors: { common: path } });
    const survival = 0.9 * (1 - early);
    expectCovered(periods![0], "expectedLoss", 10 * (1 - survival));
    expectCovered(periods![1], "expectedLoss", 10 * survival * (1 - 0.9 * (1 - hazard)));
  });

  it("of one number holds in every period, and changes of rating count in the last", async () => {
    const bonds = [{ rating: "B", ead: 1, lgd: 0.6, rho: 0.3, count: 20 }];
    const job = { portfolio: bonds, model: { migration, horizon }, scenarios: 10_000 };
    const { periods } = await only(job, { factors: { common: -1.5 } });
    const rows = matrix.map((row) => rowGiven(row, 0.3)(-1.5));
    const lossOf = (row: number[]) => -0.1 * row[0] + 0.2 * row[2] + 0.5 * row[3];
    expectCovered(periods![0], "expectedLoss", 20 * 0.5 * rows[1][3]);
    expectCovered(
      periods![1],
      "expectedLoss",
      20 * rows.reduce((sum, row, via) => sum + rows[1][via] * lossOf(row), 0),
    );
  });
});

describe("a stress test", () => {
  const job = { portfolio: lumpy, levels: [0.99] };
  const slump = { id: "slump", factors: { common: -2 } };

  it("of a prepared book is that of its job, and its progress only rises", async () => {
    const stresses = [slump, { id: "worse", shocks: [{ pd: 2 }] }];
    const fractions: number[] = [];
    const onProgress = ({ fraction }) => fractions.push(fraction);
    const result = await stressTest(await prepare(job, INLINE), stresses, { ...INLINE, onProgress });
    expect(result).toEqual(await stressTest(job, stresses, INLINE));
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  it("gives each stress a hash of its own", async () => {
    const stresses = [slump, { id: "crash", factors: { common: -3 } }, { id: "worse", shocks: [{ pd: 2 }] }];
    const { base, stressed } = await stressTest(job, stresses, INLINE);
    expect(new Set([base, ...stressed].map(({ provenance }) => provenance!.jobHash)).size).toBe(4);
  });

  it("stresses the LGD of a loan in default, and says that its own figure is not", async () => {
    const lgd = { type: "index", distribution: "normal", loading: 0.5 };
    const portfolio = [{ ead: 1, pd: 1, lgd: 0.5, lgdSd: 0.1, rho: 0.2 }];
    const result = await only({ portfolio, model: { lgd }, scenarios: 2000 }, slump);
    expectCovered(result, "expectedLoss", 0.6);
    expect(codesOf(result)).toContain("defaulted-unstressed");
  });

  it("leaves a loan in default there, however good a CreditRisk+ sector is", async () => {
    const dependence = { type: "credit-risk-plus", defaults: "bernoulli", variances: { steel: 1 } };
    const portfolio = [{ ead: 1, pd: 1, lgd: 0.5, factor: "steel" }];
    const result = await only({ portfolio, model: { dependence } }, { factors: { steel: 0.2 } });
    expect(result.expectedLoss).toBe(0.5);
  });

  it.each([
    [[slump, slump], /the id "slump" twice/],
    [[{ id: "s" }], /stresses\[0\] changes nothing/],
    [
      [{ id: "s", factors: { comon: -2 } }],
      /In the stress "s": the model has no factor "comon". Did you mean/,
    ],
    [[{ id: "s", factors: { common: -2, Common: -1 } }], /"common" is fixed twice/],
    [[{ id: "s", factors: { common: [-2, -1] } }], /a length of 2, but model.horizon.periods is 1/],
    [
      [slump, { id: "s", shocks: [{ by: "desk", on: "z", pd: 2 }] }],
      /"s": a shock is on "z", which is no desk/,
    ],
    [[{ id: "s", shocks: [{ by: "desks", on: "a", pd: 2 }] }], /no column "desks"/],
    [[{ id: "s", shocks: [{ by: "desk", pd: 2 }] }], /has by, but not on/],
    [[{ id: "s", shocks: [{ on: "pool" }] }], /shocks\[0\] changes nothing/],
    [[{ id: "s", shocks: [{ pd: -1 }] }], /shocks\[0\].pd is -1/],
  ])("refuses %j before any run", async (stresses, message) => {
    const stages: string[] = [];
    const options = { ...INLINE, onProgress: ({ stage }) => stages.push(stage) };
    await expect(stressTest({ ...job, scenarios: 1000 }, stresses, options)).rejects.toThrow(message);
    expect(stages).toEqual([]);
  });
});
