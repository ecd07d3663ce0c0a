import { expect, test } from "vitest";
import { contentsOf } from "../../src/job/portfolio.js";
import { portfolioFromRows } from "../../src/job/rows.js";
import { bookOf, codes, loan, refusal } from "./helpers.js";

test.each([
  [{ lgd: 1.5 }, /row 2 \(id "zeta"\), lgd is 1\.5/],
  [{ ead: null }, /zeta.*ead is empty/],
  [{ ead: -1 }, /ead is -1/],
  [{ ead: 1e308 }, /ead is 1e\+308/],
  [{ ead: "100" }, /the text "100"/],
  [{ rho: NaN }, /rho.* is NaN/],
  [{ lgd: true }, /lgd/],
  [{ count: 0 }, /count is 0/],
  [{ count: 2.5 }, /whole/],
  [{ obligor: { name: "x" } }, /obligor.* is an object/],
])("the cell %j is refused", (cells, message) => {
  const rows = [loan(), loan({ id: "zeta", ...cells })];
  expect(() => portfolioFromRows(rows)).toThrow(refusal("invalid-row", message));
});

test("a pd above 1 is refused once the model is known", () => {
  expect(() => bookOf([loan(), loan({ pd: 1.5 })])).toThrow(refusal("invalid-row", /row 2, pd is 1\.5/));
});

test("a book needs rows that are objects, and its three columns", () => {
  expect(() => portfolioFromRows([])).toThrow(refusal("empty-portfolio", /no rows/));
  expect(() => portfolioFromRows([loan(), null])).toThrow(refusal("invalid-row", /row 2.*null/));
  expect(() => portfolioFromRows([{ ead: 1, lgd: 1, "PD (%)": 1 }])).toThrow(
    refusal("missing-column", /no column pd/),
  );
});

test("ten bad cells are listed and the rest counted", () => {
  const rows = Array.from({ length: 25 }, () => loan({ lgd: 2 }));
  expect(() => portfolioFromRows(rows)).toThrow(
    refusal("invalid-row", /^25 problems:(\n.*lgd is 2.*){10}\n {2}and 15 more/),
  );
});

test("a known column in another spelling is read, with a warning", () => {
  const portfolio = portfolioFromRows([{ "EAD ": 5, PD: 0.1, lgd: 1, Rho: 0.3, Count: 7, lgd_sd: 0 }]);
  expect(portfolio.columns).toEqual(["ead", "pd", "lgd", "rho", "count", "lgdSd"]);
  expect(contentsOf(portfolio).numbers.count[0]).toBe(7);
  expect(codes(portfolio)).toEqual(["column-renamed"]);
});

test("two spellings of one column are refused", () => {
  expect(() => portfolioFromRows([loan({ Rho: 0.5 })])).toThrow(
    refusal("ambiguous-column", /"rho" and "Rho"/),
  );
});

test("a label that looks like a missing column is warned of, and an ordinary one is not", () => {
  for (const label of ["obligor_id", "Number of loans", "LGD stdev"]) {
    expect(codes(portfolioFromRows([loan({ [label]: 1 })]))).toEqual(["column-ignored"]);
  }
  expect(codes(portfolioFromRows([loan({ country: "X", county: "Y", account: 1 })]))).toEqual([]);
});

test("later changes to the rows do not reach the portfolio", () => {
  const row = loan({ region: "N" });
  const { numbers, columns } = contentsOf(portfolioFromRows([row]));
  Object.assign(row, { ead: 1, region: "S" });
  expect([numbers.ead[0], columns.get("region").text(0)]).toEqual([100, "N"]);
});
