// All books are invented.
import { expect, test } from "vitest";
import { analyze, baselCapital } from "../../../src/index.js";
import { marginalRisk, reviewBook, whatIf } from "../../../src/manage/index.js";
import { optimize } from "../../../src/optimize/index.js";
import { priceNewLoan } from "../../../src/pricing/index.js";
import { figuresOf } from "../../support/checks.js";

const run = { threads: 1 };
const common = [
  { id: "Mill", pd: 0.02, lgd: 0.5, rho: 0.25, return: 0.02 },
  { id: "Yard", pd: 0.03, lgd: 0.4, rho: 0.2, return: 0.03 },
  { id: "Shops", pd: 0.03, lgd: 0.5, rho: 0.15, return: 0.025, count: 20 },
];
const withCells = (cells) => common.map((row, place) => ({ ...row, ...cells[place] }));
const exposure = { ccf: 0.5, exchangeRates: { EUR: 1, USD: 0.75 } };
const tape = {
  portfolio: withCells([
    { ead: 800, Undrawn: 0, currency: "USD" },
    { ead: 0, Undrawn: 400, ccf: 0.75, currency: "EUR" },
    { ead: 30, Undrawn: 20, currency: "usd" },
  ]),
  model: { exposure },
};
const plain = { portfolio: withCells([{ ead: 600 }, { ead: 300 }, { ead: 30 }]) };
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);

/** The same numbers to nine digits, in the same places. */
const rounded = (result) =>
  JSON.parse(
    JSON.stringify(result, (key, value) =>
      key === "jobHash" ? undefined : typeof value === "number" ? +value.toPrecision(9) : value,
    ),
  );

test.each([
  ["analyze", (job) => analyze({ ...job, contributions: true }, run)],
  ["baselCapital", (job) => baselCapital({ ...job, contributions: true })],
  ["reviewBook", (job) => reviewBook(job, {}, run)],
  ["marginalRisk", (job) => marginalRisk({ ...job, method: "convolution" }, {}, run)],
  [
    "whatIf, run twice",
    (job) => whatIf({ ...job, method: "convolution" }, { remove: ["Yard"], resize: { Shops: 2 } }, run),
  ],
  [
    "whatIf, simulated",
    (job) => whatIf({ ...job, scenarios: 2000 }, { remove: ["Yard"], resize: { Shops: 2 } }, run),
  ],
  [
    "optimize",
    (job) => optimize({ ...job, scenarios: 2000, levels: [0.99] }, run).then(({ weights }) => weights),
  ],
])("%s gives a tape the figures of the book whose exposures were worked out by hand", async (_, ask) => {
  const expected = rounded(await ask(plain));
  expect(expected).toBeTypeOf("object");
  expect(rounded(await ask(tape))).toEqual(expected);
});

test("resizing a loan resizes its deviation too", async () => {
  const job = (size) => ({
    portfolio: [
      { ...common[0], ead: 100 * size, eadSd: 60 * size, undrawn: 40 * size },
      { ...common[1], ead: 50 },
    ],
    model: { exposure: { ccf: 0.5, loading: 0.4 } },
    method: "convolution",
  });
  const { after } = await whatIf(job(1), { resize: { Mill: 2 } }, run);
  expect(await analyze(job(2), run)).toMatchObject(after);
});

test("a new loan is priced on its exposure at default, and on what it owes each year", async () => {
  const loan = { id: "New", pd: 0.02, lgd: 0.4, rho: 0.2, maturity: 4 };
  const terms = { fundingRates: 0.03, targetReturn: 0.1, riskFreeReturn: 0.03 };
  const price = (job, cells, more = {}) =>
    priceNewLoan({ ...job, method: "convolution" }, { ...loan, ...cells }, { ...terms, ...more }, run);
  const line = await price(tape, { ead: 320, Undrawn: 160, currency: "USD", amortization: "linear" });
  const byHand = await price(plain, { ead: 300 }, { notionals: [400, 320, 240, 160] });
  expect(line.exposure).toBe(300);
  expect(line.rate).toBeCloseTo(byHand.rate, 12);
});

test("without the key the columns change no figure, and each gets a warning", async () => {
  const labels = { undrawn: 9, ccf: "n/a", eadSd: 5, amortization: "other", guarantor: "Mill" };
  const portfolio = plain.portfolio.map((row, place) => ({
    ...row,
    ...labels,
    currency: place ? "EUR" : "USD",
  }));
  const result = await analyze({ portfolio }, run);
  expect({ ...figuresOf(result), warnings: [] }).toEqual({
    ...figuresOf(await analyze(plain, run)),
    warnings: [],
  });
  for (const column of [...Object.keys(labels), "currency"])
    expect(messagesOf(result).join()).toMatch(new RegExp(`"${column}" is only a label.*? model\\.`));
});

test("one currency needs neither a rate nor a warning", async () => {
  const portfolio = plain.portfolio.map((row) => ({ ...row, currency: "EUR" }));
  for (const model of [{}, { exposure: {} }])
    expect(figuresOf(await analyze({ portfolio, model }, run))).toEqual(figuresOf(await analyze(plain, run)));
});

test("with the key, a column under another name is pointed out", async () => {
  const portfolio = plain.portfolio.map((row) => ({ ...row, Amortisation: "linear" }));
  const result = await analyze({ portfolio, model: { exposure: {} } }, run);
  expect(messagesOf(result).join()).toContain('rename it "amortization"');
});

test.each([
  [{ currency: "GBP" }, exposure, /currency is "GBP", which has no rate.*"EUR", "USD"/],
  [{ currency: "" }, exposure, /currency is empty/],
  [{ currency: "GBP" }, {}, /currencies "EUR", "GBP", and no rates/],
  [{ undrawn: 5 }, {}, /Give the row a ccf, or set model.exposure.ccf/],
  [{ undrawn: -5 }, exposure, /undrawn is -5/],
  [{ ccf: 40 }, exposure, /ccf is 40. Write a fraction/],
  [{ amortization: "anuity" }, exposure, /Did you mean "annuity"/],
  [{ amortization: "annuity", maturity: 3 }, exposure, /"annuity", but there is no coupon/],
  [{ amortization: "linear" }, exposure, /"linear", but there is no maturity/],
  [{ eadSd: 11 }, exposure, /more than 10 times ead/],
  [{ eadSd: 1, undrawn: 1, amortization: "linear", maturity: 2 }, exposure, /a row of its own/],
  [{ ead: -1 }, undefined, /ead is -1.*model\.protection.*where: "ead>0"/],
])("a row with %j is refused", async (cells, options, message) => {
  const row = { ead: 1, pd: 0.01, lgd: 0.5, currency: "EUR" };
  const job = { portfolio: [row, { ...row, ...cells }], model: { exposure: options } };
  await expect(analyze(job, run)).rejects.toThrow(message);
});
