import { expect, test } from "vitest";
import { contributionsCsv } from "../../../src/cli/format/contributions-csv.js";
import { contribution } from "../sample.js";

const render = (id: string) =>
  [...contributionsCsv({ contributions: { rows: [contribution(id, 100)] } })].join("");

test("each figure has its interval beside it, or empty cells", () => {
  expect(render("A")).toBe(
    "id,exposure,expectedLoss,standardDeviation,standardDeviationLow,standardDeviationHigh," +
      "valueAtRisk,valueAtRiskLow,valueAtRiskHigh,expectedShortfall,expectedShortfallLow,expectedShortfallHigh\n" +
      "A,2000,10,12.5,,,80,,,100,99,101\n",
  );
});

test.each([
  ["=1+1", "'=1+1"],
  [" +A1", "' +A1"],
  ["-2+3", "'-2+3"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ["a;=1+1", '"a;=1+1"'],
  ["-0.5", "-0.5"],
  ['Smith, "Jr"', '"Smith, ""Jr"""'],
  ["two\nlines", '"two\nlines"'],
])("the name %j stays one cell of text", (id, cell) => {
  expect(render(id)).toContain(`\n${cell},2000,`);
});

test("a file with accents says that it is UTF-8", () => {
  expect(render("Müller")).toMatch(/^\ufeffid,/);
});
