import * as fc from "fast-check";
import { expect, test } from "vitest";
import { readPortfolio } from "../../src/input/read.js";
import { refusal } from "../job/helpers.js";
import { column, ids, said } from "./helpers.js";

// The PDs of a and b have the mean 0.02 and the weighted mean 0.025. All four have 0.025 and 0.0289.
const LOANS = { a: "a,100,0.01,0.5", b: "b,300,0.03,0.5", c: "c,150,0.02,0.5", d: "d,260,0.04,0.5" };
const book = (rows: string) =>
  ["id,ead,pd,lgd", ...rows.split("|").map((row) => LOANS[row] ?? row)].join("\n");

test.each([
  ["subtotals above", "North total,400,0.02,0.5|a|b|South total,410,0.03,0.5|c|d"],
  ["a subtotal above one loan", "Total North,550,0.02,0.5|a|b|c|Total South,260,0.04,0.5|d"],
  ["unnamed subtotals above", "North,400,0.025,0.5|a|b|South,410,0.0327,0.5|c|d"],
  ["unnamed subtotals below", "a|b|North,400,0.025,0.5|c|d|South,410,0.0327,0.5"],
  ["bare subtotals above", "North,400,,|a|b|South,410,,|c|d"],
  ["subtotals without ids", "a|b|,400,0.02,0.5|c|d|,410,0.03,0.5"],
  ["a pivot table's totals", "North,400,0.025,0.5|a|b|South,410,0.03,0.5|c|d|Grand Total,810,0.025,0.5"],
  ["named subtotals above and a total below", "North total,400,,|a|b|South total,410,,|c|d|Total,810,,"],
  ["summed PDs and LGDs", "North,550,0.06,1.5|a|b|c|South,260,0.04,0.5|d|Gesamtergebnis,810,0.1,2"],
  ["two levels above", "Europe,810,,|North,400,,|a|b|South,410,,|c|d"],
  ["short subtotals", "a|b|North total,400|c|d|South total,410"],
  ["a filled summary", "a|b|c|d|Bank plc,810,0.0289,0.5"],
  ["a filled summary on top", "Bank plc,810,0.025,0.5|a|b|c|d"],
  ["a summary named for the whole", "a|b|c|d|All loans,810,0.1,0.5"],
  ["an average", "a|b|c|d|Average,202.5,0.025,0.5"],
  ["a rounded mean before the total", "a|b|c|d|Mean,203,0.025,0.5|Total,810,,"],
  ["a weighted average", "a|b|c|d|Total,810,,|Weighted avg.,,0.0289,0.5"],
  [
    "several statistics",
    "a|b|c|d|Min,100,0.01,0.5|Max,300,0.04,0.5|Median,205,0.025,0.5|Number of loans,4,,",
  ],
  ["each group's average", "a|b|Subtotal,400,,|Average,200,0.02,0.5|c|d|Subtotal,410,,|Average,205,0.03,0.5"],
  [
    "a total and statistics in any language",
    "a|b|c|d|Yhteensä,810,,|Keskiarvo,202.5,0.025,0.5|Mediaani,205,0.025,0.5",
  ],
  ["banners", "Corporate|a|b|Small firms and sole traders,,,|c|Retail:,,,|d"],
  ["rules", "-----,-----,-----,-----|a|b|c|d|==========,,,"],
  ["a trailer", "a|b|c|d||Rows,4|User,jdoe"],
  ["the header again", "a|b|id,ead,pd,lgd|c|d"],
  ["footnotes", "a|b|c|d|*includes undrawn|1) restated|² before provisions,,,|Unaudited"],
  ["a note with commas", "a|b|c|d|Figures are unaudited, rounded, net of provisions, and so on, as usual"],
  ["keys and values", "a|b|c|d||Source:,ledger|Generated:,2025-12-31,,"],
  ["totals in words", "a|b|Total amount in part 1: 400|c|d|Total amount in part 2: 1,410"],
])("%s are skipped, and named", async (_, rows) => {
  expect(await ids(book(rows))).toBe("a b c d");
  expect(await said(book(rows))).toMatch(/^rows-left-out: [^\n]*$/);
});

test.each([
  ["equals the sum of two", "a|b|e,400,0.05,0.5|c", ""],
  ["equals the sum of the next two", "e,400,0.05,0.5|a|b|c", ""],
  ["equals the sum of all", "a|b|c|d|e,810,0.05,0.5", /possible-total: Line 6/],
  ["is named Total", "a|Total Energies,77,0.01,0.5|b", ""],
  ["is named Total and repeats the last", "a|Total SA,100,0.01,0.5|b|c", /possible-total: Line 3/],
  ["is named Max", "a|Max,100,0.01,0.5|b|c", ""],
  ["is named Mean, and is last", "a|b|c|Mean Machines,77,0.01,0.5", /possible-total: Line 5/],
  ["is named Max, and is as small as any", "a|b|c|Max Bauer,100,0.01,0.5", /possible-total: Line 5/],
  [
    "is a total return swap",
    "Total return swap,7,0,1|a|Total return swap,400,0,1|a|b|Total return swap,5,0,1|c",
    "",
  ],
  ["is the one large among like loans", "a|a|a|a|a|a|e,300,0.01,0.5", ""],
  ["is one of like loans", "a|a|a|a", ""],
  ["has no id", "a|b|,400,0.05,0.5|c|d", ""],
])("a loan that %s is read", async (_, rows, warning) => {
  expect((await readPortfolio(book(rows))).size).toBe(rows.split("|").length);
  expect(await said(book(rows))).toEqual(warning && expect.stringMatching(warning));
});

test("a borrower named Total counts in the total, and a grade named Average is no statistic", async () => {
  expect(await ids(book("a|Total SA,100,0.01,0.5|b|Total,500,,"))).toBe("a Total SA b");
  const graded = "quality,ead,pd,lgd\nGood,4,0.01,1\nAverage,9,0.02,1\nPoor,6,0.03,1\nAverage,5,0.02,1";
  expect((await readPortfolio(graded)).size).toBe(4);
});

test("subtotals that only their sums give away need a choice", async () => {
  const file = book("North,400,0.01,0.5|a|b,300,0.01,0.5|South,410,0.02,0.5|c|d,260,0.02,0.5");
  await expect(readPortfolio(file)).rejects.toEqual(refusal("ambiguous-format", /Line 2.*totals: "keep"/));
  expect(await ids(file, { totals: "skip" })).toBe("a b c d");
  expect(await ids(file, { totals: "keep" })).toBe("North a b South c d");
});

test("a last row that is the sum of all, with a PD among theirs, needs a choice", async () => {
  const file = book("a|b|c|d|Group,810,0.02,0.5");
  await expect(readPortfolio(file)).rejects.toEqual(refusal("ambiguous-format", /Line 6.*totals: "keep"/));
  expect([await ids(file, { totals: "skip" }), await ids(file, { totals: "keep" })]).toEqual([
    "a b c d",
    "a b c d Group",
  ]);
});

test("among borrowers' names, a banner is known by its words", async () => {
  const rows = "Acme Steel,1,0,1|Loans under special watch,,,|Bolt Works,5,0,1|Watch List|Cable Co,3,0,1";
  expect(await ids(book(rows))).toBe("Acme Steel Bolt Works Cable Co");
});

test.each([
  ["only its id", "a|e,,,|b", "invalid-row", /line 3.*ead is empty/],
  ["only its name", "Acme Steel,1,0,1|Bolt Works Ltd,,,|Cable Co,1,0,1", "invalid-row", /ead is empty/],
  ["no figures", "a|e,n/a,n/a,n/a|b", "invalid-row", /"n\/a"/],
  ["no exposure", "a|The Long Named Company,,0.01,0.5|b", "invalid-row", /ead is empty/],
  ["too few cells", "a|e,5|b", "malformed-csv", /line 3/],
])("a loan with %s is refused, not taken for a remark", async (_, rows, code, message) => {
  await expect(readPortfolio(book(rows))).rejects.toEqual(refusal(code, message));
});

const loans = (ead: fc.Arbitrary<number>) =>
  fc.array(fc.record({ ead, pd: fc.integer({ min: 1, max: 9 }).map((percent) => percent / 100) }), {
    minLength: 2,
    maxLength: 9,
  });

test("of round amounts that often add up, no loan is dropped in silence", async () => {
  const property = fc.asyncProperty(loans(fc.integer({ min: 1, max: 6 })), async (rows) => {
    const file = book(rows.map(({ ead, pd }, row) => `L${row},${100 * ead},${pd},0.5`).join("|"));
    const outcome = await readPortfolio(file).catch((error) => error);
    if (outcome.size !== rows.length)
      expect(outcome.message ?? outcome.warnings.at(-1).message).toMatch(
        /totals: "keep"|as a (total|statistic)/,
      );
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a pivot table of any groups, either way up, gives back its loans", async () => {
  const cents = fc.noBias(fc.integer({ min: 1e5, max: 1e9 }));
  const groups = fc.array(loans(cents), { minLength: 2, maxLength: 5 });
  const property = fc.asyncProperty(groups, fc.boolean(), fc.boolean(), async (all, isAbove, hasTotal) => {
    const summary = (name, rows) => {
      const [ead, loss] = [(row) => row.ead, (row) => row.ead * row.pd].map((part) =>
        rows.reduce((sum, row) => sum + part(row), 0),
      );
      return `${name},${ead / 100},${(loss / ead).toFixed(6)},0.5`;
    };
    const lines = all.flatMap((rows, group) => {
      const own = rows.map(({ ead, pd }) => `loan,${ead / 100},${pd},0.5`);
      return isAbove ? [summary(`G${group}`, rows), ...own] : [...own, summary(`G${group}`, rows)];
    });
    const file = book([...lines, ...(hasTotal ? [summary("Grand Total", all.flat())] : [])].join("|"));
    expect(await column(file, "id", { totals: "skip" })).toEqual(all.flat().map(() => "loan"));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
