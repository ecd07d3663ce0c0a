// Each model is checked against an equivalent book that a deterministic method can take.
import { describe, expect, test } from "vitest";
import { prepare } from "../../src/index.js";
import { priceNewLoan } from "../../src/pricing/index.js";
import { exactly, expectChange, quoted } from "../support/changes.js";
import { fresh, job, portfolio, terms } from "../support/smooth-book.js";

const loan = { ...fresh, pd: 0.01 };
const pair = [
  { ...terms, id: "parent", ead: 60, pd: 0.01 },
  { ...terms, id: "child", ead: 40, pd: 0.01 },
];
const asOneObligor = pair.map((row) => ({ ...row, obligor: "Pair" }));
const withModel = (model, rows) => ({
  ...job,
  portfolio: [...portfolio, ...rows],
  model: { ...job.model, ...model },
});

const MODELS = {
  contagion: {
    given: withModel(
      {
        contagion: {
          countries: { Safe: 0, Shaky: 0.01 },
          links: [{ from: "parent", to: "child", probability: 1 }],
        },
      },
      [pair[0], { ...pair[1], pd: 0 }, { ...terms, id: "abroad", ead: 30, pd: 0, country: "Shaky" }],
    ),
    equivalent: [...asOneObligor, { ...terms, id: "abroad", ead: 30, pd: 0.01, rho: 0 }],
    free: { country: "Safe" },
    tied: [{ add: [{ ...loan, country: "Shaky" }] }, { resize: { parent: 1.1 } }, { resize: { child: 1.1 } }],
  },
  groups: {
    given: withModel(
      { groups: { by: "family" } },
      pair.map((row) => ({ ...row, family: "Pair" })),
    ),
    equivalent: asOneObligor,
    free: { family: "Its own" },
    tied: [
      { add: [{ ...loan, family: "Pair" }] },
      { add: [{ ...loan, count: 3, family: "New" }] },
      { resize: { child: 1.1 } },
    ],
  },
  protection: {
    given: withModel(
      {
        protection: [
          { id: "swap", on: "hedged", by: "desk", share: 0.5, detachment: 1e6 },
          { id: "guarantee", on: "parent", share: 0, provider: "child" },
        ],
      },
      [{ ...pair[0], desk: "hedged" }, pair[1]],
    ),
    equivalent: [{ ...pair[0], lgd: 0.25 }, pair[1]],
    free: { desk: "open" },
    tied: [{ add: [{ ...loan, desk: "hedged" }] }, { resize: { parent: 1.1 } }, { resize: { child: 1.1 } }],
  },
};

describe.each(Object.entries(MODELS))("under %s", async (_, { given, equivalent, free, tied }) => {
  const book = await prepare(given);
  const plain = (rows) => exactly({ ...job, portfolio: [...rows, ...equivalent] });
  const before = await plain(portfolio);

  test("a new obligor that nothing ties to another is judged on stored scenarios", async () => {
    const result = await quoted(book, { add: [{ ...loan, ...free }] });
    expect(result.isStored).toBe(true);
    expect(result.warnings.filter(({ message }) => message.includes("changed loans"))).toEqual([]);
    expectChange(result, before, await plain([...portfolio, loan]), 0.12);
    const [low, high] = result.before.expectedLossInterval ?? [before.expectedLoss, before.expectedLoss];
    expect(Math.abs(result.before.expectedLoss - before.expectedLoss)).toBeLessThan(
      0.88 * (high - low) + 1e-9,
    );
  });

  test("so is the sale of one", async () => {
    const result = await quoted(book, { remove: ["yard"] });
    expect(result.isStored).toBe(true);
    expectChange(result, before, await plain(portfolio.slice(0, -1)), 0.12);
  });

  test.each(tied)("%j is run afresh", async (changes) => {
    // Any new run would pass this limit.
    await expect(quoted(book, changes, { limits: { scenarios: 1 } })).rejects.toThrow(
      /scenarios to simulate/,
    );
  });
});

test("a link that names the new loan is not lost", async () => {
  const links = [{ from: "yard", to: "new", probability: 1 }];
  const linked = { ...withModel({ contagion: { links } }, []), scenarios: 20_000 };
  const price = await priceNewLoan(
    linked,
    { ...fresh, pd: 0 },
    { fundingRates: 0.03, targetReturn: 0.1, riskFreeReturn: 0 },
  );
  expect(price.defaultProbabilities[0]).toBeCloseTo(0.1, 1);
});

test("under a matrix of asset correlations, an obligor of the matrix is judged on stored scenarios", async () => {
  const rows = Array.from({ length: 221 }, (_, id) => ({
    id: String(id),
    ead: id === 220 ? 2 : 1 + Math.sqrt(id) / 5,
    pd: 0.05,
    lgd: 0.5,
  }));
  const sideOf = ({ id }) => (id % 3 ? "north" : "south");
  const matrix = rows.map((a) => rows.map((b) => (a === b ? 1 : sideOf(a) === sideOf(b) ? 0.3 : 0.06)));
  const [held, added] = [rows.slice(0, -1), rows.at(-1)];
  const book = await prepare({
    portfolio: held,
    model: { assetCorrelation: { matrix, ids: rows.map(({ id }) => id) } },
    levels: [0.99],
  });
  const onFactors = (some) =>
    exactly({
      portfolio: some.map((row) => ({ ...row, rho: 0.3, factor: sideOf(row) })),
      model: { factors: { names: ["north", "south"], correlation: 0.2 } },
      levels: [0.99],
    });
  const before = await onFactors(held);
  for (const [changes, after] of [
    [{ add: [added] }, rows],
    [{ remove: ["3"] }, held.toSpliced(3, 1)],
  ]) {
    const result = await quoted(book, changes);
    expect(result.isStored).toBe(true);
    expectChange(result, before, await onFactors(after), 0.2);
  }
  await expect(quoted(book, { add: [{ ...added, id: "stranger" }] })).rejects.toThrow(/"stranger" is not in/);
  await expect(quoted(book, { add: [{ ...added, obligor: "3" }] })).rejects.toThrow(/names two obligors/);
});

test("an LGD with a factor of its own follows that factor's stored states", async () => {
  const [added, ...rows] = [loan, ...portfolio].map(({ factor, ...row }) => ({ ...row, lgdSd: 0.15 }));
  const model = { lgd: { type: "index", loading: 0.5, factorCorrelation: 0.3 } };
  const plain = (some) => exactly({ ...job, portfolio: some, model });
  const result = await quoted(await prepare({ ...job, portfolio: rows, model }), { add: [added] });
  expect(result.isStored).toBe(true);
  expectChange(result, await plain(rows), await plain([...rows, added]), 0.12);
});

describe.each(["poisson", "bernoulli"])("under CreditRisk+ with %s defaults", async (defaults) => {
  const onSectors = ({ rho, ...row }) => row;
  // The book meets the south before the north.
  const rows = [{ ...terms, id: "steady", ead: 2, pd: 0.01, factor: "east" }, ...portfolio].map(onSectors);
  const variances = { north: 1, south: 0.1, east: 0, west: 0.5 };
  const given = {
    ...job,
    portfolio: rows,
    model: { dependence: { type: "credit-risk-plus", variances, defaults } },
  };
  const method = defaults === "poisson" ? { method: "convolution", tolerance: 1e-4 } : {};
  const plain = (added) => exactly({ ...given, portfolio: [...rows, ...added] }, method);
  const book = await prepare(given);
  const before = await plain([]);

  test.each([
    ["the sector that drives the tail", { factor: "north" }],
    ["a sector that does not vary", { factor: "east" }],
    ...(defaults === "poisson"
      ? [["a calm sector, with two defaults a year", { factor: "south", pd: 2, ead: 4 }]]
      : []),
  ])("a loan in %s follows that sector's own states", async (_, cells) => {
    const added = onSectors({ ...loan, ...cells });
    const result = await quoted(book, { add: [added] });
    expect(result.isStored).toBe(true);
    expectChange(result, before, await plain([added]), 0.12, ["expectedShortfall"]);
  });

  test("a loan in a sector that the states lack is run afresh", async () => {
    const changes = { add: [onSectors({ ...loan, factor: "west" })] };
    await expect(quoted(book, changes, { limits: { scenarios: 1 } })).rejects.toThrow(
      /scenarios to simulate/,
    );
  });
});
