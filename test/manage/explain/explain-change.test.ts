import { describe, expect, it } from "vitest";
import { createPool, prepare } from "../../../src/index.js";
import { explainChange } from "../../../src/manage/index.js";
import { loan } from "../../support/books.js";
import { exactLosses } from "../../support/exact.js";
import { expectCovered, INLINE, MEASURES } from "../books.js";
import { after, before, BOOKS, LEVEL } from "./dates.js";

const exact = BOOKS.map((portfolio) => exactLosses({ portfolio, contributions: { by: "desk" } }));
const stepIn = (key: string, step: number) => exact[step + 1].risk(LEVEL)[key] - exact[step].risk(LEVEL)[key];
const ofDesk = (book: number, desk: string) =>
  exact[book].contributions(LEVEL).find(({ id }) => id === desk)?.expectedShortfall ?? 0;
const simulated = { ...after, scenarios: 10_000 };
const FIGURES = ["exposure", "expectedLoss", ...MEASURES, "economicCapital"];
const total = (parts, key) => parts.reduce((sum, part) => sum + part[key], 0);

describe("the steps", () => {
  it.each(["importance-sampling", "monte-carlo"] as const)("by %s hold the exact changes", async (method) => {
    const scenarios = method === "monte-carlo" ? 40_000 : 10_000;
    const result = await explainChange(before, { ...after, method, scenarios }, { by: "desk" }, INLINE);
    expect(result).toMatchObject({ method, scenarios, level: LEVEL, by: "desk" });
    expect(result.steps.map(({ id, rows }) => `${id} ${rows}`).join()).toBe(
      "exits 1,exposure 3,pd 3,lgd 1,model 2,new 1",
    );
    result.steps.forEach((step, place) => {
      for (const key of MEASURES) expectCovered(step, key, stepIn(key, place), `${step.id} ${key}`);
      expect(step.expectedLoss).toBeCloseTo(exact[place + 1].expectedLoss - exact[place].expectedLoss, 6);
      for (const segment of step.segments!)
        expectCovered(
          segment,
          "expectedShortfall",
          ofDesk(place + 1, segment.id) - ofDesk(place, segment.id),
        );
    });
    for (const key of FIGURES) {
      expect(total(result.steps, key), key).toBeCloseTo(result.after[key] - result.before[key], 9);
      expect(result.change[key], key).toBeCloseTo(total(result.steps, key), 9);
    }
    for (const figures of [result.before, ...result.steps])
      for (const key of ["exposure", "expectedLoss", "expectedShortfall"])
        expect(total(figures.segments, key), key).toBeCloseTo(figures[key], 9);
  });

  it("of a lumpy book are exact under auto", async () => {
    const { method, steps } = await explainChange(before, after, { by: "desk" }, INLINE);
    expect(method).toBe("convolution");
    steps.forEach((step, place) => {
      for (const key of MEASURES) expect(step[key]).toBeCloseTo(stepIn(key, place), 3);
      const [{ id, expectedShortfall }] = step.segments!;
      expect(expectedShortfall).toBeCloseTo(ofDesk(place + 1, id) - ofDesk(place, id), 3);
    });
  });

  it("are exactly 0 where only the order of the rows, or a label, has changed", async () => {
    const portfolio = before.portfolio.map((row) => ({ ...row, desk: "z" })).reverse();
    const { steps } = await explainChange(before, { ...simulated, portfolio }, { by: "desk" }, INLINE);
    for (const step of steps)
      expect(step).toMatchObject({ valueAtRiskInterval: [0, 0], expectedShortfallInterval: [0, 0] });
    expect(steps[4].segments!.at(-1)).toMatchObject({ id: "z", exposure: 141 });
  });

  it("are the same for prepared books, on threads and on a pool", async () => {
    const expected = await explainChange(before, simulated, {}, INLINE);
    const prepared = [await prepare(before, INLINE), await prepare(simulated, INLINE)] as const;
    expect(await explainChange(...prepared, {}, { threads: 2 })).toEqual(expected);
    const executor = createPool({ threads: 1 });
    const pooled = explainChange(before, simulated, {}, { executor });
    expect(await pooled.finally(() => executor.close())).toEqual(expected);
  });
});

describe("the books between the dates", () => {
  const dated = (portfolio, model = {}) => ({ portfolio, model, levels: [0.99], scenarios: 4000 });
  const lossSteps = async (earlier, later) =>
    (await explainChange(earlier, later, {}, INLINE)).steps.map((step) => +step.expectedLoss.toFixed(9) + 0);
  const a = loan({ id: "a", ead: 100 });
  const b = loan({ id: "b", ead: 200, pd: 0.02 });

  it("take a new rating at the earlier PDs, and the later PDs with the model", async () => {
    const rated = (rating, pdByRating) => dated([{ ...a, pd: null, rating }], { pdByRating });
    const earlier = rated("A", { A: 0.01, B: 0.03 });
    expect(await lossSteps(earlier, rated("B", { A: 0.01, B: 0.04 }))).toEqual([0, 0, 2, 0, 1, 0]);
    expect(await lossSteps(earlier, rated("C", { A: 0.01, C: 0.05 }))).toEqual([0, 0, 4, 0, 0, 0]);
    expect(await lossSteps(dated([a]), rated("B", { B: 0.04 }))).toEqual([0, 0, 3, 0, 0, 0]);
  });

  it("read a column that only one date has", async () => {
    const exposure = { ccf: 0.5 };
    const later = dated([{ ...a, Undrawn: 200, count: 2 }], { exposure });
    expect(await lossSteps(dated([a], { exposure }), later)).toEqual([0, 3, 0, 0, 0, 0]);
    expect(await lossSteps(dated([a]), later)).toEqual([0, 1, 0, 0, 2, 0]);
  });

  it("keep a loan with its first obligor until the model changes", async () => {
    const earlier = dated([a, { ...b, pd: 0.01 }].map((row) => ({ ...row, obligor: "x" })));
    const later = dated([
      { ...a, obligor: "y", pd: 0.05 },
      { ...b, obligor: "x" },
    ]);
    expect(await lossSteps(earlier, later)).toEqual([0, 0, 3, 0, 3, 0]);
  });

  it("lose a protection with its loan, and gain one with a new loan", async () => {
    const covered = (row) => dated([a, row], { protection: [{ id: "swap", on: row.id, share: 0.5 }] });
    expect(await lossSteps(covered(b), covered({ ...b, id: "c", ead: 300 }))).toEqual([-2, 0, 0, 0, 0, 3]);
  });

  it("take the later lgdSd along, with a warning, if the later LGD cannot have the earlier", async () => {
    const [earlier, later] = [
      dated([{ ...a, lgd: 0.5, lgdSd: 0.4 }]),
      dated([{ ...a, lgd: 0.1, lgdSd: 0.1 }]),
    ];
    const { steps, warnings } = await explainChange(earlier, later, {}, INLINE);
    expect(steps[3].expectedLoss).toBeCloseTo(-0.4, 9);
    expect(warnings.find(({ code }) => code === "step-merged")!.message).toMatch(/step lgd.*lgdSd/);
  });
});

describe("an error names", () => {
  const withIds = (...ids) => ({ ...before, portfolio: ids.map((id) => loan({ id, desk: "a" })) });
  it.each([
    [withIds("giant", "x", "giant"), after, {}, /earlier date.*row 3 \(id "giant"\).*row 1/],
    [before, withIds("giant", ""), {}, /later date.*row 2.*id is empty/],
    [before, { ...after, portfolio: [loan()] }, {}, /later date.*no column id/],
    [before, withIds("other"), {}, /no id in common.*"giant".*"other"/],
    [before, { ...after, levels: [0.99] }, {}, /levels 0.995.*0.99\./],
    [before, withIds("giant"), { by: "obligor" }, /later date.*no column "obligor"/],
    [before, after, { bye: "desk" }, /bye/],
    [
      { ...before, method: "saddlepoint" },
      { ...after, method: "convolution" },
      {},
      /saddlepoint.*convolution/,
    ],
    [
      { ...before, method: "pykhtin", model: { dependence: { type: "student-t", df: 5 } } },
      after,
      {},
      /pykhtin does not suit/,
    ],
    [before, { ...after, scenarios: 10 }, {}, /10 scenarios/],
  ])("case %#", async (earlier: any, later: any, settings: any, message) => {
    await expect(explainChange(earlier, later, settings, INLINE)).rejects.toMatchObject({
      name: "CreditTailError",
      message: expect.stringMatching(message),
    });
  });
});
