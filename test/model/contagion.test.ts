import { expect, test } from "vitest";
import { contributionsCsv } from "../../src/cli/format/contributions-csv.js";
import { analysisText } from "../../src/cli/format/analysis-text.js";
import { analyze } from "../../src/index.js";
import { loan } from "../support/books.js";
import { link, web } from "../support/contagious-books.js";

const run = (portfolio, contagion, fields = {}) =>
  analyze(
    { portfolio, model: { contagion }, scenarios: 64, method: "monte-carlo", ...fields },
    { threads: 1 },
  );

const book = [
  loan({ id: "mill", obligor: "Acme" }),
  loan({ id: "yard", obligor: "Acme" }),
  loan({ id: "staff", count: 50 }),
  loan({ id: "twin" }),
  loan({ id: "twin" }),
];

test.each([
  [[link("mil", "staff", 0.5)], /links\[0\].from is "mil", .* Did you mean "mill"\?/],
  [[link("staff", "mill", 0.5)], /"staff", a pool/],
  [[link("mill", "twin", 0.5)], /links\[0\].to is "twin", .* do not default together/],
  [[link("mill", "yard", 0.5)], /to itself/],
  [
    [link("mill", "staff", 0.5), link("Acme", "staff", 0.1)],
    /links\[1\] joins the same obligors as links\[0\]/,
  ],
])("a bad link is refused: %j", async (links, message) => {
  await expect(run(book, { links })).rejects.toMatchObject({
    code: "invalid-link",
    message: expect.stringMatching(message),
  });
});

test("two columns of countries are refused", async () => {
  const portfolio = [loan({ Country: "AR", COUNTRY: "BR" })];
  await expect(run(portfolio, { countries: { AR: 0.1 } })).rejects.toMatchObject({
    code: "ambiguous-column",
  });
});

test("a probability in percent is refused", async () => {
  await expect(run(book, { countries: { AR: 5 } })).rejects.toThrow(/countries.AR is 5/);
});

test("countries need their column, on which an obligor's rows agree", async () => {
  const countries = { AR: 0.1 };
  await expect(run(book, { countries })).rejects.toMatchObject({ code: "missing-column" });
  await expect(run([{ ...book[0], country: "AR" }, book[1]], { countries })).rejects.toThrow(
    /row 2 .* must agree/,
  );
});

test("a misspelt country is flagged from both sides", async () => {
  const { warnings } = await run([loan({ Country: "Brasil" })], { countries: { Brazil: 0.1 } });
  expect(warnings.slice(0, 2)).toEqual([
    { code: "unknown-country", message: expect.stringContaining('Did you mean "Brazil"?') },
    { code: "unused-country", message: expect.stringContaining('Did you mean "Brasil"?') },
  ]);
});

test("crisisPd without countries is flagged", async () => {
  const { warnings } = await run([loan({ crisisPd: 0.5 })], undefined);
  expect(warnings[0].code).toBe("column-ignored");
});

test("rows without ids are linked by number, and a sure chain stops after its rounds", async () => {
  const portfolio = [1, 2, 4, 8].map((ead) => loan({ ead, pd: Number(ead === 1) }));
  const result = await run(portfolio, { links: [link(3, 4, 1), link(2, 3, 1), link(1, 2, 1)], rounds: 2 });
  expect(result.expectedLoss).toBeCloseTo(7, 10);
  expect(result.risk[0].valueAtRisk).toBe(7);
});

test("the command's table and CSV give the interval of a simulated expected loss", async () => {
  const { portfolio, model } = web();
  const result = await run(portfolio, model.contagion, { contributions: true, scenarios: 5000 });
  expect(analysisText(result)).toMatch(/Expected loss +[\d.]+ +[\d.]+ to [\d.]+/);
  const { rows } = result.contributions;
  const [header, first] = [...contributionsCsv({ contributions: { rows } })];
  expect(header).toMatch(/,expectedLossLow,expectedLossHigh\n$/);
  expect(first.split(",").slice(-2).map(Number)).toEqual(rows[0].expectedLossInterval);
});
