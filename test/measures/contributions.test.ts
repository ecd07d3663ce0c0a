import { describe, expect, test } from "vitest";
import { distinctRows, loan, mixedBook, spread } from "../support/books.js";
import {
  analyzeSoundly,
  expectExact,
  figuresOf,
  MEASURES,
  METHODS,
  withoutLumpy,
} from "../support/checks.js";
import { exactLosses } from "../support/exact.js";

describe.each(METHODS)("under %s", (method) => {
  const settings = { method, levels: [0.95, 0.99], scenarios: 80_000 };

  test("contributions by a column, at a chosen level, are the exact ones", async () => {
    const job = { ...settings, portfolio: mixedBook, contributions: { by: "desk", level: 0.95 } };
    const result = await analyzeSoundly(job);
    expect(result.contributions).toMatchObject({
      ...job.contributions,
      rows: [{ exposure: 144 }, { exposure: 19 }],
    });
    expectExact(result, exactLosses(job));
  });

  test("rows add up to their group, and to the book, when losses lie on no lattice", async () => {
    // Enough rows that none is held back to all it can lose, which would shift the others.
    const portfolio = distinctRows(120, (index) => ({ lgd: spread(index, 2, 0.1, 0.9) }));
    const byRow = await analyzeSoundly({ ...settings, portfolio, contributions: true });
    const bySize = await analyzeSoundly({ ...settings, portfolio, contributions: { by: "size" } });
    expect(byRow.contributions).toMatchObject({ level: 0.99, by: "id" });
    for (const group of bySize.contributions.rows) {
      const rows = byRow.contributions.rows.filter((_, index) => portfolio[index].size === group.id);
      for (const measure of MEASURES)
        expect(rows.reduce((sum, row) => sum + row[measure], 0) / group[measure]).toBeCloseTo(1, 9);
    }
  });

  test("a certain row is charged its loss and no deviation, and a riskless row nothing", async () => {
    const portfolio = [loan({ ead: 9, pd: 1 }), loan({ ead: 9, pd: 0 }), ...mixedBook];
    const { rows } = (await analyzeSoundly({ ...settings, portfolio, contributions: true })).contributions;
    expect(rows[0]).toMatchObject({ standardDeviation: 0, valueAtRisk: 9, expectedShortfall: 9 });
    expect(rows[1]).toMatchObject({ standardDeviation: 0, valueAtRisk: 0, expectedShortfall: 0 });
  });

  test("a name that alone loses more than the VaR has no share in it", async () => {
    const portfolio = [loan({ ead: 500, pd: 0.002 }), ...mixedBook];
    const { rows } = (await analyzeSoundly({ ...settings, portfolio, contributions: true })).contributions;
    expect(rows[0].valueAtRisk).toBe(0);
  });

  test("asking for contributions changes no other figure", async () => {
    const job = { ...settings, portfolio: mixedBook };
    const { contributions, ...rest } = await analyzeSoundly({ ...job, contributions: true });
    expect(figuresOf(withoutLumpy(rest))).toEqual(figuresOf(await analyzeSoundly(job)));
  });
});
