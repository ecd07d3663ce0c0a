import { describe, expect, test } from "vitest";
import { analyze, prepare } from "../../src/index.js";
import { whatIf } from "../../src/manage/index.js";
import { factorsAt } from "../support/books.js";
import { expectChange, quoted } from "../support/changes.js";
import { migration } from "../support/migration.js";
import { sectorBook } from "../support/sector-books.js";

/** The sectors lie in a plane, where the reference has quadrature. No row is in the west. */
const factors = factorsAt({ north: 0, east: 0.5, south: 1, west: -0.3 });
const SECTORS = ["north", "east", "south"];
const bookOf = (cells = {}, model = {}, rows = 1500) => ({
  portfolio: sectorBook(rows, (index) => ({ id: `loan ${index}`, factor: SECTORS[index % 3], ...cells }))
    .portfolio,
  model: { factors, ...model },
  levels: [0.99, 0.999],
});
/** By quadrature, on finer tables of its own. The saddlepoint misses the effect of the largest loans by 1%. */
const separately = (job) => analyze({ ...job, method: "laplace-inversion", tolerance: 1e-5 });
const loan = { id: "new", ead: 30, pd: 0.01, lgd: 0.45, rho: 0.2, factor: "east" };

describe("on a book in sector tables", async () => {
  const job = bookOf();
  const { portfolio } = job;
  const book = await prepare(job);
  const before = await separately(job);
  const bySize = portfolio.toSorted((a, b) => b.ead - a.ead);
  const everyOther = bySize.filter((_, place) => place % 2 === 0);
  const [largest] = bySize;
  const adding = (...add) => [{ add }, [...portfolio, ...add]];
  const selling = (rows) => [
    { remove: rows.map(({ id }) => id) },
    portfolio.filter((row) => !rows.includes(row)),
  ];
  const updating = (rows, cellsOf) => [
    { update: rows.map((row) => ({ id: row.id, ...cellsOf(row) })) },
    portfolio.map((row) => (rows.includes(row) ? { ...row, ...cellsOf(row) } : row)),
  ];

  test.each([
    ["a new loan", ...adding(loan)],
    ["a safe one", ...adding({ ...loan, ead: 600, pd: 0.0003 })],
    ["one with a higher rho than any", ...adding({ ...loan, rho: 0.5 })],
    ["one in a new sector", ...adding({ ...loan, factor: "west" })],
    ["two in two sectors", ...adding(loan, { ...loan, id: "other", factor: "north" })],
    ["a giant", ...adding({ ...loan, ead: 4000 })],
    ["a pool", ...adding({ ...loan, count: 500 })],
    ["the sale of the largest", ...selling([largest])],
    ["the sale of the largest twenty", ...selling(bySize.slice(0, 20))],
    ["the sale of every other loan", ...selling(everyOther)],
    ["the sale of a sector", ...selling(portfolio.filter(({ factor }) => factor === "south"))],
    ["three times the largest", ...updating([largest], ({ ead }) => ({ ead: 3 * ead }))],
    ["its default", ...updating([largest], () => ({ pd: 1 }))],
    ["higher PDs all round", ...updating(portfolio, ({ pd }) => ({ pd: 1.2 * pd }))],
  ])("%s is an edit of the tables", async (_, changes, after) => {
    const result = await quoted(book, changes);
    expect(result).toMatchObject({ isStored: true, method: "laplace-inversion", scenarios: 0, warnings: [] });
    expectChange(result, before, await separately({ ...job, portfolio: after }), 0.15);
  });

  test("before is the book's own analysis, and after is that plus the change", async () => {
    const { before, after, change } = await whatIf(book, { add: [loan] });
    const { risk, method } = await analyze(job);
    expect(method).toBe("laplace-inversion");
    expect(risk).toMatchObject(before.risk);
    expect(after.risk[1].expectedShortfall).toBe(
      risk[1].expectedShortfall + change.risk[1].expectedShortfall,
    );
  });

  test("a loan beyond the stored contour gets an inversion of its own", async () => {
    const [changes, rows] = adding({ ...loan, ead: 30_000, pd: 0.003 });
    const result = await quoted(book, changes);
    expect(result).toMatchObject({ isStored: false, method: "laplace-inversion" });
    expectChange(result, before, await separately({ ...job, portfolio: rows }), 0.15);
  });

  test("a loan that is all but a step in the index is simulated", async () => {
    await expect(
      quoted(book, { add: [{ ...loan, rho: 0.99 }] }, { limits: { scenarios: 1 } }),
    ).rejects.toThrow(/scenarios to simulate/);
  });

  test("a loan in default adds just its loss", async () => {
    const [risk] = (await whatIf(book, { add: [{ ...loan, pd: 1 }] })).change.risk;
    expect(risk).toMatchObject({ valueAtRisk: 13.5, expectedShortfallInterval: [13.5, 13.5] });
  });

  test("the job, its prepared book and a clone give the same bytes, on any number of threads", async () => {
    const clone = structuredClone(book);
    for (const [changes] of [adding(loan), selling(everyOther)]) {
      const wanted = await whatIf(job, changes);
      expect(await whatIf(book, changes, { threads: 1 })).toEqual(wanted);
      expect(await whatIf(clone, changes)).toEqual(wanted);
    }
  });
});

test.each([
  ["an LGD that follows the economy", { lgdSd: 0.15 }, { lgd: { type: "index", loading: 0.4 } }],
  ["migration", { rating: "B", pd: undefined }, { migration }],
  [
    "a normal mixture",
    {},
    { dependence: { type: "normal-mixture", variances: [0.8, 1.8], weights: [0.8, 0.2] } },
  ],
])("under %s, a sale and a purchase are an edit of the tables", async (_, cells, model) => {
  const { portfolio, ...rest } = bookOf(cells, model, 900);
  const job = {
    ...rest,
    portfolio: portfolio.map((row, place) => ({ ...row, ead: 10 + Math.sqrt(place) })),
    tolerance: 0.003,
  };
  const sold = job.portfolio.toSorted((a, b) => b.ead - a.ead)[0];
  const bought = { ...loan, ead: 10, ...cells, factor: sold.factor };
  const result = await quoted(await prepare(job), { add: [bought], remove: [sold.id] });
  expect(result).toMatchObject({ isStored: true, method: "laplace-inversion" });
  const after = [...job.portfolio.filter((row) => row !== sold), bought];
  expectChange(result, await separately(job), await separately({ ...job, portfolio: after }), 0.15);
});

test("on a lattice, the interval of a change in VaR spans a step", async () => {
  const job = bookOf({ ead: 2, lgd: 0.5, count: 10 });
  const { method, change } = await whatIf(job, { add: [{ ...loan, ead: 2, lgd: 0.5 }] });
  expect(method).toBe("laplace-inversion");
  const [low, high] = change.risk[1].valueAtRiskInterval;
  expect([low <= 0, high >= 1]).toEqual([true, true]);
});
