import { expect, test } from "vitest";
import { checkLimits, reviewBook } from "../../src/manage/index.js";

// Two independent loans lose 400 with a chance of 0.02, 300 with 0.08, 100 with 0.18 and nothing with 0.72.
// The worst 5% is 0.02 of 400 and 0.03 of 300: Mill has 300 of the ES, and Shop 40.
const terms = { lgd: 0.5, rho: 0, region: "North" };
const job = {
  portfolio: [
    { ...terms, id: "Mill", sector: "Industry", ead: 600, pd: 0.1 },
    { ...terms, id: "Shop", sector: "Trade", ead: 200, pd: 0.2 },
  ],
  method: "convolution",
  levels: [0.95],
};
const allocation = "expected-shortfall";
const loan = (id: string, ead: number, sector = "Trade") => ({ ...terms, id, sector, ead, pd: 0.01 });

test("a segment's own limit overrides the general one, and a limit's column is reviewed too", async () => {
  const { segments, breakdowns } = await reviewBook(job, {
    by: "sector",
    allocation,
    limits: { exposure: 100, riskShare: 0.5 },
    segmentLimits: [
      { on: "Industry", exposure: 700 },
      { by: "region", riskPerExposure: 0.4 },
    ],
  });
  expect(segments).toMatchObject([
    { limits: { exposure: 700, riskShare: 0.5 }, breaches: ["riskShare"] },
    { limits: { exposure: 100, riskShare: 0.5 }, breaches: ["exposure"] },
  ]);
  expect(breakdowns[1]).toMatchObject({
    by: "region",
    segments: [{ riskPerExposure: expect.closeTo(340 / 800, 9), breaches: ["riskPerExposure"] }],
  });
});

test.each([
  [{ by: "sector", on: "Trde", exposure: 1 }, /"Trde", which is no sector.*"Trade"/],
  [{ by: "desk", exposure: 1 }, /no column "desk"/],
  [{ on: "Mill" }, /sets no limit/],
  [{ on: "Shop", exposure: 2 }, /"Shop" has two limits on exposure/],
])("the limit %j is refused", async (limit, message) => {
  const segmentLimits = [{ on: "Shop", exposure: 1 }, limit];
  await expect(reviewBook(job, { segmentLimits })).rejects.toThrow(message);
});

test("each change is checked on its own, and an old breach counts only if the change adds to it", async () => {
  const { breaches } = await checkLimits(
    job,
    [
      { add: [loan("A", 300)] },
      { add: [loan("B", 301)] },
      { add: [loan("C", 1, "Industry")] },
      { resize: { Mill: 0.9 } },
      { update: [{ id: "Shop", sector: "Industry" }] },
      { add: [loan("D", 20, "Mining")] },
    ],
    { by: "sector", limits: { exposure: 500 }, segmentLimits: [{ on: "Mining", exposure: 10 }] },
  );
  const over = (id, before, after, loans, limit = 500) => [
    { by: "sector", id, figure: "exposure", limit, before, after, loans },
  ];
  expect(breaches).toEqual([
    [],
    over("Trade", 200, 501, ["B"]),
    over("Industry", 600, 601, ["C"]),
    [],
    over("Industry", 600, 800, ["Shop"]),
    over("Mining", 0, 20, ["D"], 10),
  ]);
});

test("selling one segment can put another over its share of the risk", async () => {
  // With Mill at 50, the worst 5% is 0.02 of 150 and 0.03 of 100: Shop has 100 of 120.
  const settings = { allocation, segmentLimits: [{ on: "Shop", riskShare: 0.5 }] };
  const { breaches } = await checkLimits(job, [{ resize: { Mill: 1 / 6 } }], settings);
  expect(breaches).toMatchObject([
    [{ id: "Shop", before: expect.closeTo(40 / 340, 6), after: expect.closeTo(100 / 120, 6) }],
  ]);
});

test("a small loan is reviewed only if it could break a limit on risk", async () => {
  const runs = async (riskShare: number) => {
    let last = 0;
    const settings = { by: "sector", allocation, segmentLimits: [{ on: "Trade", riskShare }] };
    // It nearly always defaults, and so adds about 1 to Trade's 40.
    const add = [{ ...loan("tiny", 2), pd: 0.999 }];
    const { breaches } = await checkLimits(job, [{ add }], settings, {
      onProgress: ({ fraction }) => (last = fraction),
    });
    return { isReviewed: last === 1, after: breaches[0][0]?.after };
  };
  expect(await runs(0.13)).toEqual({ isReviewed: false, after: undefined });
  expect(await runs(0.119)).toEqual({ isReviewed: true, after: expect.closeTo(41 / 341, 4) });
});

test("a loan that no segment holds is refused, as is a check with no limit", async () => {
  const add = [{ ...loan("A", 1), sector: undefined }];
  await expect(checkLimits(job, [{ add }], { by: "sector", limits: { exposure: 1 } })).rejects.toThrow(
    /"A" has no sector/,
  );
  await expect(checkLimits(job, [{ add }], {})).rejects.toThrow(/no limit/);
});

test("a new loan needs no return, though the book's loans have one", async () => {
  const earning = { ...job, portfolio: job.portfolio.map((row) => ({ ...row, return: 0.1 })) };
  const limits = { by: "sector", allocation, limits: { riskShare: 0.9 } };
  const { breaches } = await checkLimits(earning, [{ add: [loan("A", 100_000)] }], limits);
  expect(breaches[0]).toMatchObject([{ id: "Trade", figure: "riskShare", loans: ["A"] }]);
});
