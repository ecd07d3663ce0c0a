import { describe, expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { marginalRisk, reviewBook, stressFactors, whatIf } from "../../src/manage/index.js";
import { optimize } from "../../src/optimize/index.js";
import { createReport } from "../../src/report/index.js";
import { loan } from "../support/books.js";
import { analyzeSoundly, expectExact, expectWithinError, METHODS } from "../support/checks.js";
import { link } from "../support/contagious-books.js";
import { migration } from "../support/migration.js";
import { enumerateProtected } from "../support/protected-books.js";

const portfolio = [
  loan({ id: "mill", ead: 40, pd: 0.03, lgd: 0.5, sector: "steel", parent: "holding" }),
  loan({ id: "yard", ead: 26, pd: 0.05, lgd: 0.5, rho: 0.3, sector: "steel" }),
  loan({ id: "hotel", ead: 17, pd: 0.04, rho: 0.1, sector: "leisure", parent: "holding" }),
  loan({ id: "pier", ead: 7, pd: 0.1, sector: "leisure" }),
  loan({ id: "bank", ead: 0, pd: 0.02, lgd: 0.5, rho: 0.5, sector: "finance" }),
];
const guarantee = { id: "guarantee", on: "mill", share: 0.8, provider: "bank" };
const layer = { id: "layer", by: "sector", on: "steel", attachment: 5, detachment: 25, share: 0.5 };
const swap = { id: "swap", on: "yard", share: 0.5 };
const groups = { by: "parent" };
const settings = { levels: [0.99], thresholds: [10], contributions: true };

describe.each([
  ["a guarantee", { protection: [guarantee] }],
  ["a sold layer beside a guarantee", { protection: [layer, guarantee] }],
  ["a swap for more than its loan", { protection: [{ id: "swap", on: "pier", amount: 21 }] }],
  ["a group", { groups }],
  ["a group with protection", { groups, protection: [guarantee, layer] }],
])("%s", (_, model) => {
  const job = { portfolio, model, ...settings, scenarios: 122_880 };
  test.each(METHODS)("agrees with enumeration under %s", async (method) => {
    expectExact(await analyzeSoundly({ ...job, method }), enumerateProtected(job), 0.04);
  });
});

test.each([
  [
    "a hedged giant whose provider fails too",
    { protection: [{ id: "cover", on: "giant", provider: "bank" }] },
  ],
  ["a group that is too safe to come up", { groups }],
])("importance sampling finds %s", async (_, model) => {
  const pd = model.groups ? 2e-6 : 5e-4;
  const rare = ["giant", "bank"].map((id) =>
    loan({ id, ead: id === "bank" ? 1 : 3000, pd, rho: 0.05, parent: "holding" }),
  );
  const job = { portfolio: [...rare, portfolio[3]], model, levels: [0.9999], scenarios: 327_680 };
  const { expectedShortfall } = enumerateProtected(job).risk(0.9999);
  expectWithinError((await analyzeSoundly(job)).risk[0], "expectedShortfall", expectedShortfall, {
    precision: 0.02,
  });
});

describe("protection that only rescales a loss", () => {
  const job = {
    portfolio,
    model: { protection: [swap, { id: "pool", by: "sector", on: "leisure", share: 0.25 }] },
    ...settings,
  };

  test("is exact under convolution, with loans gross and a negative row for each protection", async () => {
    const result = await analyzeSoundly({ ...job, method: "convolution" });
    const exact = enumerateProtected(job);
    expect(result.exposure).toBe(90);
    expect(result.expectedLoss).toBeCloseTo(exact.expectedLoss, 6);
    expect(result.risk[0].expectedShortfall).toBeCloseTo(exact.risk(0.99).expectedShortfall, 3);
    exact.contributions(0.99).forEach(({ id, ...figures }, place) => {
      expect(result.contributions.rows[place].id).toBe(id);
      for (const [key, truth] of Object.entries(figures))
        expect(result.contributions.rows[place][key], key).toBeCloseTo(truth, 3);
    });
  });

  test.each(["saddlepoint", "laplace-inversion", "large-deviations", "pykhtin", "asymptotic"])(
    "is a smaller loan to %s",
    async (method) => {
      const pools = (ead) => [loan({ id: "a", count: 300, ead }), loan({ id: "b", count: 200 })];
      const hedged = await analyze({
        portfolio: pools(4),
        model: { protection: [{ id: "p", on: "a", share: 0.75 }] },
        method,
      });
      expect(hedged.risk).toEqual((await analyze({ portfolio: pools(1), method })).risk);
    },
  );

  test("offsets gains too", async () => {
    const bond = { id: "bond", ead: 100, lgd: 0.5, rho: 0.2, rating: "B" };
    const model = { migration, protection: [{ id: "swap", on: "bond" }] };
    const { standardDeviation, expectedLoss } = await analyze({ portfolio: [bond], model, scenarios: 1000 });
    expect([expectedLoss, standardDeviation]).toEqual([0, 0]);
  });
});

test.each([
  [{ protection: [guarantee] }, /protection with a provider or with bounds/],
  [{ protection: [{ ...swap, share: 2 }] }, /pays more than its rows lose/],
  [{ groups }, /cannot take groups/],
])("a deterministic method refuses %j by name", async (model, message) => {
  await expect(analyze({ portfolio, model, method: "convolution" })).rejects.toThrow(message);
});

test("a protection counts with its rows' group, or alone if they are in several; and providers' cover is added up", async () => {
  const protection = [
    guarantee,
    { ...layer, provider: "bank" },
    { id: "wide", by: "parent", on: "holding", share: 0.1 },
  ];
  const result = await analyzeSoundly({
    portfolio,
    model: { protection },
    contributions: { by: "sector" },
    scenarios: 4096,
  });
  expect(result.contributions.rows.map(({ id }) => id)).toEqual(["steel", "leisure", "finance", "wide"]);
  expect(result.providers).toEqual([{ id: "bank", cover: 0.8 * 40 + 0.5 * 20 }]);
});

describe.each([
  [
    "a t copula and random LGDs",
    { dependence: { type: "student-t", df: 5 }, lgd: { type: "index", loading: 0.5 } },
    { lgdSd: 0.2 },
  ],
  ["LGDs by depth", { lgd: { type: "default-depth", covariance: -0.05 } }, {}],
  [
    "migration with gamma hazards",
    { migration: { ...migration, hazardVolatility: { A: 1, B: 1, C: 1 } } },
    { pd: undefined, rating: "C" },
  ],
  ["periods", { horizon: { years: 3, periods: 3, autocorrelation: 0.5 } }, { maturity: 2.5 }],
  ["contagion", { contagion: { links: [link("yard", "mill", 0.5), link("hotel", "pier", 0.5)] } }, {}],
])("under %s", (_, model, fields) => {
  const book = portfolio.map((row) => ({ ...row, lgd: 0.5, ...fields }));
  const run = (more, rows = book) =>
    analyzeSoundly({
      portfolio: rows,
      model: { ...model, ...more },
      levels: [1e-9, 0.99],
      scenarios: 61_440,
    });
  const expectAlike = (a, b, figure) => {
    const [own, other] = [a, b]
      .map((entry) => entry[`${figure}Interval`] ?? [0, 0])
      .map(([low, high]) => (high - low) / 3.92);
    expect(Math.abs(a[figure] - b[figure])).toBeLessThanOrEqual(4.5 * Math.hypot(own, other) + 1e-9);
  };

  test("half a loan's cover is half the loan", async () => {
    const halved = book.map((row) => (row.id === "mill" ? { ...row, ead: 20 } : row));
    const [hedged, smaller] = [
      await run({ protection: [{ id: "p", on: "mill", share: 0.5 }] }),
      await run({}, halved),
    ];
    expectAlike(hedged, smaller, "expectedLoss");
    expectAlike(hedged.risk[1], smaller.risk[1], "expectedShortfall");
  });

  test("the scenarios' mean is the expected loss, with groups and all kinds of protection", async () => {
    const result = await run({ protection: [guarantee, layer], ...(!model.contagion && { groups }) });
    const { expectedShortfall, expectedShortfallInterval } = result.risk[0];
    expectAlike(
      result,
      { expectedLoss: expectedShortfall, expectedLossInterval: expectedShortfallInterval },
      "expectedLoss",
    );
  });
});

test("two like obligors in a group are one, over periods and ratings too", async () => {
  const bond = { ead: 10, lgd: 0.5, rho: 0.2, rating: "B", parent: "holding" };
  const model = { migration, horizon: { years: 2, periods: 2 } };
  const one = await analyze({
    portfolio: [{ ...bond, ead: 20 }],
    model,
    levels: [0.9],
    method: "convolution",
  });
  const two = await analyzeSoundly({
    portfolio: [bond, bond],
    model: { ...model, groups },
    levels: [0.9],
    scenarios: 40_960,
  });
  expectWithinError(two.risk[0], "expectedShortfall", one.risk[0].expectedShortfall, { precision: 0.02 });
  expectWithinError(two, "standardDeviation", one.standardDeviation, { precision: 0.02 });
});

describe.each([
  ["a guarantee", [guarantee]],
  ["a layer", [layer]],
])("with %s", (_, protection) => {
  const job = { portfolio, model: { protection }, levels: [0.99], scenarios: 40_960 };
  const shortfallOf = (eads = {}) =>
    enumerateProtected({
      ...job,
      portfolio: portfolio.map((row) => ({ ...row, ead: eads[row.id] ?? row.ead })),
    }).risk(0.99).expectedShortfall;
  const precision = { precision: 0.02, scale: shortfallOf() };

  test("a loan's marginal risk, and a change in its size, take their cover along", async () => {
    const { rows } = await marginalRisk(job);
    expect(rows.map(({ id }) => id)).toEqual(portfolio.map(({ id }) => id));
    expectWithinError(rows[0], "expectedShortfall", shortfallOf() - shortfallOf({ mill: 0 }), precision);
    const { change } = await whatIf(job, { resize: { mill: 2 } });
    expectWithinError(
      change.risk[0],
      "expectedShortfall",
      shortfallOf({ mill: 80 }) - shortfallOf(),
      precision,
    );
  });

  test("a small change is known far better than either book", async () => {
    const { before, after, change } = await whatIf(job, { resize: { mill: 1.01 } });
    const rise = shortfallOf({ mill: 40.4 }) - shortfallOf();
    expectWithinError(change.risk[0], "expectedShortfall", rise, { precision: 2e-4, scale: shortfallOf() });
    expect(after.expectedLoss - before.expectedLoss).toBeCloseTo(change.expectedLoss, 12);
  });

  test("a review has each loan net, and a mild stress has the scenarios' net mean", async () => {
    const { segments, risk } = await reviewBook(job, { allocation: "expected-shortfall" });
    expect(segments.map(({ id }) => id)).toEqual(portfolio.map(({ id }) => id));
    expect(segments.reduce((sum, segment) => sum + segment.risk, 0)).toBeCloseTo(risk, 9);
    const independent = {
      ...job,
      portfolio: portfolio.map((row) => ({ ...row, rho: 0, factor: "economy" })),
    };
    const factors = { names: ["economy"], correlation: 0 };
    const stressed = await stressFactors({ ...independent, model: { protection, factors } }, { economy: -2 });
    expectWithinError(stressed, "expectedLoss", enumerateProtected(independent).expectedLoss, {
      precision: 0.02,
    });
  });
});

test("the optimiser lends to the borrower that is guaranteed, and refuses a layer by name", async () => {
  const twins = [loan({ id: "a", count: 30 }), loan({ id: "b", count: 30 }), loan({ id: "bank", pd: 1e-4 })];
  const job = { portfolio: twins, levels: [0.99], scenarios: 10_000 };
  const { weights } = await optimize({
    ...job,
    portfolio: twins.slice(0, 2),
    model: { protection: [{ id: "p", on: "a", share: 0.8 }] },
  });
  expect(weights[0].share).toBeGreaterThan(0.9);
  await expect(
    optimize({ ...job, model: { protection: [{ id: "p", on: "a", attachment: 1 }] } }),
  ).rejects.toThrow(/bounds or an amount/);
});

test("the report shows gross and net capital, and each provider's cover", async () => {
  const page = await createReport({
    portfolio,
    model: { protection: [guarantee] },
    levels: [0.99],
    scenarios: 40_960,
  });
  const gross = enumerateProtected({ portfolio, model: {} });
  const capital = gross.risk(0.99).valueAtRisk - gross.expectedLoss;
  expect(Number(/Without it, economic capital would be\s+([\d.]+)/.exec(page)[1])).toBeCloseTo(capital, 0);
  expect(page).toMatch(/bank \(32/);
});

test.each([
  [[{ id: "g", on: "mil" }], /on "mil", which is no row's id.*"mill"/],
  [[{ id: "g", on: "mill", provider: "shops" }], /a pool/],
  [[{ id: "g", by: "sector", on: "steel", provider: "yard" }], /covers its own provider/],
  [[{ id: "g", on: "mill", attachment: 5, detachment: 5 }], /not below its detachment/],
  [[{ id: "g", on: "mill", share: 1, amount: 5 }], /both share and amount/],
  [[{ id: "yard", on: "mill" }], /id of a row or of another protection/],
])("%j is refused", async (protection, message) => {
  const job = { portfolio: [...portfolio, loan({ id: "shops", count: 9 })], model: { protection } };
  await expect(analyze(job)).rejects.toMatchObject({
    code: "invalid-protection",
    message: expect.stringMatching(message),
  });
});

test("an obligor's rows must agree on its group", async () => {
  const rows = ["a", "b"].map((parent) => loan({ obligor: "mill", parent }));
  await expect(analyze({ portfolio: rows, model: { groups } })).rejects.toThrow(/must agree/);
});
