import { describe, expect, test } from "vitest";
import { analyze, prepare, readPortfolio } from "../../src/index.js";
import { whatIf } from "../../src/manage/index.js";
import { exactly, expectChange, quoted } from "../support/changes.js";
import { migration } from "../support/migration.js";
import { sectorBook } from "../support/sector-books.js";
import { fresh, job, portfolio, terms } from "../support/smooth-book.js";

const book = await prepare(job);

const edited = (cells) => portfolio.map((row) => ({ ...row, ...cells[row.id] }));
const expectTrue = async (result, before, after, precision) =>
  expectChange(result, await exactly(before), await exactly(after), precision);

describe("a small change is judged on the stored scenarios", () => {
  const secondLoan = { id: "mill 3", obligor: "Mill", ead: 3, lgd: 0.4 };
  test.each([
    ["a safe new loan", { add: [fresh] }, [...portfolio, fresh]],
    [
      "a new pool",
      { add: [{ ...fresh, count: 50, pd: 0.01 }] },
      [...portfolio, { ...fresh, count: 50, pd: 0.01 }],
    ],
    ["a loan that inherits", { add: [secondLoan] }, [...portfolio, { ...terms, pd: 0.02, ...secondLoan }]],
    ["a sale", { remove: ["yard"] }, portfolio.slice(0, -1)],
    ["a sale by obligor", { remove: ["Mill"], by: "obligor" }, portfolio.filter((row) => !row.obligor)],
    ["a smaller loan", { resize: { "mill 1": 0.5 } }, edited({ "mill 1": { ead: 4 } })],
    ["a larger pool", { resize: { "pool 2": 1.1 } }, edited({ "pool 2": { ead: 2.2 } })],
    ["a new LGD", { update: [{ id: "mill 2", lgd: 0.2 }] }, edited({ "mill 2": { lgd: 0.2 } })],
    [
      "a downgrade, of all the borrower's loans",
      { update: [{ id: "mill 2", pd: 0.2 }] },
      edited({ "mill 1": { pd: 0.2 }, "mill 2": { pd: 0.2 } }),
    ],
    ["a default", { update: [{ id: "yard", pd: 1 }] }, edited({ yard: { pd: 1 } })],
  ])("%s", async (_, changes, after) => {
    const result = await quoted(book, changes);
    expect(result.isStored).toBe(true);
    expect(result.warnings).toEqual([]);
    await expectTrue(result, job, { ...job, portfolio: after }, 0.12);
  });

  const onOne = ({ factor, ...row }) => row;
  test.each([
    ["a Student t copula", { dependence: { type: "student-t", df: 6 } }, {}],
    ["an LGD that follows the economy", { lgd: { type: "index", loading: 0.4 } }, { lgdSd: 0.15 }],
    ["migration", { migration }, { rating: "B", pd: undefined }],
    ["credit lines", { exposure: { ccf: 0.5 } }, { undrawn: 1 }],
  ])("under %s", async (_, model, cells) => {
    const [loan, ...rows] = [{ ...fresh, pd: 0.01 }, ...portfolio].map((row) => ({
      ...onOne(row),
      ...cells,
    }));
    const before = { ...job, portfolio: rows, model };
    const result = await quoted(await prepare(before), { add: [loan] });
    expect(result.isStored).toBe(true);
    await expectTrue(result, before, { ...before, portfolio: [...rows, loan] }, 0.12);
  });

  test("before is the book's own analysis, and after is that plus the change", async () => {
    const { before, after, change } = await whatIf(book, { add: [fresh] });
    const [own] = (await analyze({ ...job, method: "importance-sampling" })).risk;
    expect(own).toMatchObject(before.risk[0]);
    expect(after.risk[0].expectedShortfall).toBe(own.expectedShortfall + change.risk[0].expectedShortfall);
  });
});

test("on a book in sector tables, a small loan raises the ES by its Euler contribution", async () => {
  const { portfolio: held, model } = sectorBook(1500);
  const loans = ["a", "d"].map((factor) => ({ ...fresh, id: factor, ead: 1, pd: 0.005, factor }));
  const tabulated = await prepare({ portfolio: held, model, levels: [0.999] });
  const whole = { portfolio: [...held, ...loans], model, levels: [0.999], tolerance: 0.002, seed: 2 };
  const { contributions } = await analyze({ ...whole, contributions: true });
  for (const loan of loans) {
    const { isStored, method, change } = await quoted(tabulated, { add: [loan] });
    const euler = contributions.rows.find(({ id }) => id === loan.id).expectedShortfall;
    expect([isStored, method]).toEqual([true, "laplace-inversion"]);
    expect(Math.abs(change.risk[0].expectedShortfall / euler - 1)).toBeLessThan(0.04);
  }
});

describe("any other change is run afresh", () => {
  test("a giant agrees with two analyses", async () => {
    const giant = { ...fresh, ead: 400, pd: 0.005 };
    const result = await quoted(book, { add: [giant] });
    expect(result.isStored).toBe(false);
    await expectTrue(result, job, { ...job, portfolio: [...portfolio, giant] }, 0.3);
  });

  test("so is one to a book whose losses lie on a lattice", async () => {
    const pool = { portfolio: [{ id: "pool", count: 5000, ead: 1, pd: 0.02, lgd: 1, rho: 0.2 }] };
    const result = await quoted(await prepare(pool), { add: [{ ead: 1, pd: 0.02, lgd: 1, rho: 0.2 }] });
    expect(result.isStored).toBe(false);
  });

  test.each([
    ["duplicate-id", { ...fresh, id: "yard" }],
    ["similar-labels", { ...fresh, obligor: "MILL" }],
    ["basel-correlation", { ...fresh, rho: undefined }],
  ])("the warning %s is not lost", async (code, loan) => {
    expect((await whatIf(book, { add: [loan] })).warnings.map((warning) => warning.code)).toEqual([code]);
  });
});

test.each([
  [{ add: [{ ...fresh, pd: 2 }] }, /row 12 \(id "new"\), pd is 2/],
  [{ add: [{ ...fresh, ead: "x" }] }, /Among the rows to add: In row 1 \(id "new"\), ead/],
  [{ add: [{ ...fresh, obligor: "Mill" }] }, /Rows of one obligor must agree/],
  [{ update: [{ id: "yards", pd: 0.1 }] }, /no row has the id "yards".*"yard"/],
  [{ update: [{ pd: 0.1 }] }, /update\[0\].id is missing/],
  [{ update: [{ id: "yard" }] }, /no cell but its id/],
  [{ update: [{ id: "yard", pdd: 0.1 }] }, /the column "pdd", which the book has not/],
  [{ update: [{ id: "yard", pd: 0.1 }], resize: { yard: 2 } }, /updated, and also removed or resized/],
])("%j is refused", async (changes, message) => {
  await expect(whatIf(book, changes)).rejects.toThrow(message);
});

test("an update in a small book without ids is exact under convolution, and a new rating replaces the pd", async () => {
  const rows = [10, 7, 4].map((ead) => ({ ead, pd: 0.02, lgd: 1, rho: 0.2, rating: "A" }));
  const small = { portfolio: rows, model: { pdByRating: { A: 0.02, B: 0.1 } }, method: "convolution" };
  const { after } = await whatIf(small, { update: [{ id: 2, rating: "B" }] });
  const wanted = await analyze({ ...small, portfolio: rows.with(1, { ...rows[1], pd: 0.1 }) });
  expect(after.expectedLoss).toBeCloseTo(0.2 + 0.7 + 0.08, 12);
  expect(after.risk[1].expectedShortfall).toBeCloseTo(wanted.risk[1].expectedShortfall, 6);
});

test("the clone of a file's portfolio keeps its labels, its weights in any locale, and its lines", async () => {
  const csv = "Loans\n\nid;ead;pd;lgd;rho;north;south\n007;10;0,02;0,5;0,2;0,5;1\n8;20;0,01;0,5;0,2;1;0\n";
  const read = await readPortfolio(csv);
  const clone = structuredClone(read);
  const ask = (given, names) =>
    analyze({ portfolio: given, model: { factors: { names, correlation: 0 } }, contributions: true });
  expect(await ask(clone, ["north", "south"])).toEqual(await ask(read, ["north", "south"]));
  await expect(ask(clone, ["south"])).rejects.toThrow(/line 5/);
  expect(Object.keys(JSON.parse(JSON.stringify(read)))).toEqual(["size", "columns", "warnings"]);
});
