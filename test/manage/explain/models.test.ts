import { describe, expect, it } from "vitest";
import { analyze } from "../../../src/index.js";
import { explainChange } from "../../../src/manage/index.js";
import { distinctRows, loan } from "../../support/books.js";
import { enumerate } from "../../support/contagion.js";
import { link, RARE, web } from "../../support/contagious-books.js";
import { exactLosses } from "../../support/exact.js";
import { MODEL_JOBS } from "../../support/model-jobs.js";
import { enumerateProtected } from "../../support/protected-books.js";
import { expectCovered, INLINE, MEASURES } from "../books.js";

const SIMULATED = { levels: [0.99], method: "importance-sampling", scenarios: 20_000 } as const;
const explain = (before, after, seed = 1) =>
  explainChange({ ...before, ...SIMULATED }, { ...after, ...SIMULATED, seed }, {}, INLINE);

/** `books` are the earlier one and the one after each step. */
function expectSteps({ steps }, books) {
  steps.forEach((step, place) => {
    const [from, to] = [books[place], books[place + 1]];
    for (const key of MEASURES)
      expectCovered(step, key, to.risk(0.99)[key] - from.risk(0.99)[key], `${step.id} ${key}`);
    const mean = to.expectedLoss - from.expectedLoss;
    if (step.expectedLossInterval) expectCovered(step, "expectedLoss", mean, step.id);
    else expect(step.expectedLoss).toBeCloseTo(mean, 5);
  });
}

describe("each date has its own law", () => {
  const jobs = Object.entries(MODEL_JOBS);
  /** More single obligors than are twisted, so that every sampler has some. */
  const grown = ({ portfolio, model }, scale: number) => ({
    model,
    portfolio: Array.from({ length: 200 }, (_, place) => {
      const row: any = portfolio[place % portfolio.length];
      return {
        ...row,
        id: place + 1,
        count: place < 2 ? 2 * scale : 1,
        ...(row.obligor && { obligor: place >> 1 }),
        ...(row.parent && { parent: place < 30 ? `group ${place % 5}` : "" }),
        ...(row.pd ? { pd: row.pd * (place % 4 < 2 ? scale : 1) } : { rating: "ABC"[(place * scale) % 3] }),
      };
    }),
  });

  it.each(jobs.map(([name], place) => [name, place] as const))(
    "from %s to another model",
    async (_, place) => {
      const dates = [grown(jobs[place][1], 1), grown(jobs[(place + 7) % jobs.length][1], 2)];
      const settings = { ...SIMULATED, scenarios: 4000 };
      const result = await explainChange(
        { ...dates[0], ...settings },
        { ...dates[1], ...settings },
        {},
        INLINE,
      );
      for (const [side, figures] of [result.before, result.after].entries()) {
        const [alone] = (await analyze({ ...dates[side], ...settings, seed: 2 }, INLINE)).risk;
        const [own, other] = [figures, alone].map(({ expectedShortfallInterval: [low, high] }) => high - low);
        // A whole interval is four standard errors wide.
        expect(Math.abs(figures.expectedShortfall - alone.expectedShortfall)).toBeLessThanOrEqual(
          Math.hypot(own, other) + 1e-9,
        );
      }
    },
  );
});

describe("the steps are the exact ones", () => {
  it("where the ends of links leave and arrive", async () => {
    const before = web();
    const withLinks = (portfolio, links) => ({
      portfolio,
      model: { contagion: { ...before.model.contagion, links } },
    });
    const kept = before.portfolio.filter(({ id }) => id !== "c");
    const links = before.model.contagion.links.filter(({ from, to }) => from !== "c" && to !== "c");
    const worse = kept.map((row) => (row.id === "a" ? { ...row, pd: 0.05 } : row));
    const after = withLinks([...worse, loan({ id: "e", pd: 0.04 })], [...links, link("e", "d", 0.2)]);
    const [exits, pd] = [withLinks(kept, links), withLinks(worse, links)];
    expectSteps(await explain(before, after), [before, exits, exits, pd, pd, pd, after].map(enumerate));
  });

  it.each(Object.entries(RARE))("with %s", async (_, before) => {
    const portfolio = before.portfolio.map((row) => ({ ...row, ead: row.ead > 1 ? 2 * row.ead : 1 }));
    const after = { ...before, portfolio };
    const result = await explain(before, after);
    const [from, to] = [before, after].map((job) => enumerate(job).risk(0.99).expectedShortfall);
    expectCovered(result.before, "expectedShortfall", from);
    expectCovered(result.steps[1], "expectedShortfall", to - from);
  });

  it("where a group's member and a guarantor leave", async () => {
    const rows = [
      loan({ id: "a", ead: 8, pd: 0.02, parent: "p" }),
      loan({ id: "b", ead: 5, pd: 0.03, parent: "p" }),
      loan({ id: "c", ead: 6, pd: 0.02 }),
      loan({ id: "bank", ead: 0, pd: 0.05, lgd: 0.5 }),
    ];
    const groups = { by: "parent" };
    const before = {
      portfolio: rows,
      model: { groups, protection: [{ id: "g", on: "c", provider: "bank" }] },
    };
    const exits = { portfolio: [rows[0], rows[2]], model: { groups } };
    const model = { portfolio: [rows[0], { ...rows[2], parent: "p" }], model: { groups } };
    const after = { ...model, portfolio: [...model.portfolio, loan({ id: "d", ead: 3, parent: "p" })] };
    const books = [before, exits, exits, exits, exits, model, after];
    expectSteps(await explain(before, after), books.map(enumerateProtected));
  });

  it("where a giant loses only if its guarantor defaults too", async () => {
    const dated = (pd: number) => ({
      portfolio: [
        ...distinctRows(5, (place) => ({ id: `r${place}` })),
        loan({ id: "giant", ead: 20_000, pd }),
        loan({ id: "bank", ead: 0, pd: 1e-4 }),
      ],
      model: { protection: [{ id: "g", on: "giant", provider: "bank" }] },
    });
    const [before, after] = [dated(1e-3), dated(3e-3)];
    const [from, to] = [before, after].map(enumerateProtected);
    expectSteps(await explain(before, after), [from, from, from, to, to, to, to]);
  });

  it("about 95 times in 100, where a second factor comes in", async () => {
    const rows = distinctRows(160, (place) => ({ id: place, factor: place % 2 ? "north" : "south" }));
    const changed = (book, every, change) => book.map((row) => (row.id % every ? row : change(row)));
    const exits = rows.filter(({ id }) => id % 15 !== 1);
    const exposure = changed(exits, 3, (row) => ({ ...row, ead: 2 }));
    const pd = changed(exposure, 4, (row) => ({ ...row, pd: 2 * row.pd }));
    const lgd = changed(pd, 6, (row) => ({ ...row, lgd: 0.5 }));
    const added = [...lgd, loan({ id: "new", ead: 4, count: 5, factor: "north" })];
    const [one, two] = [1, 0.6].map((correlation) => ({
      factors: { names: ["north", "south"], correlation },
    }));
    const jobs = [
      ...[rows, exits, exposure, pd, lgd].map((portfolio) => ({ portfolio, model: one })),
      ...[lgd, added].map((portfolio) => ({ portfolio, model: two })),
    ];
    const truths = jobs.map((job) => exactLosses(job).risk(0.99));
    const seeds = 40;
    const held = { valueAtRisk: 0, expectedShortfall: 0 };
    for (let seed = 1; seed <= seeds; seed++) {
      const later = { ...jobs[6], ...SIMULATED, scenarios: undefined, tolerance: 0.02, seed };
      const { steps } = await explainChange({ ...jobs[0], levels: [0.99] }, later, {}, INLINE);
      for (const key of MEASURES) {
        held[key] += steps.filter(({ [`${key}Interval` as const]: [low, high] }, place) => {
          const truth = truths[place + 1][key] - truths[place][key];
          return low - 1e-9 <= truth && truth <= high + 1e-9;
        }).length;
      }
    }
    const trials = 6 * seeds;
    const least = 0.95 * trials - 3 * Math.sqrt(0.95 * 0.05 * trials);
    for (const key of MEASURES) expect(held[key], key).toBeGreaterThan(least);
  });
});
