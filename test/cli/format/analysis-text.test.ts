import { expect, test } from "vitest";
import { analysisText } from "../../../src/cli/format/analysis-text.js";
import { contribution, sample } from "../sample.js";

const withRows = (rows, by = "id") => analysisText({ ...sample, contributions: { level: 0.99, by, rows } });

test("an analysis reads as aligned tables in one unit", () => {
  expect(analysisText(sample)).toBe(`\
Method: importance-sampling, 65,536 scenarios. Amounts in millions.

                             Amount      95% interval  Of exposure
-------------------------  --------  ----------------  -----------
Exposure                   8,000.00
Expected loss                 40.00                         0.500%
Standard deviation            35.00    34.50 to 35.50       0.438%

Value at risk 99.97%         320.00  319.00 to 321.00        4.00%
Expected shortfall 99.97%    400.00  398.00 to 402.00        5.00%
Economic capital 99.97%      280.00  279.00 to 281.00        3.50%

Loss above  Probability        95% interval      Chance
----------  -----------  ------------------  ----------
    250.00      0.0800%  0.0790% to 0.0810%  1 in 1,250

Contributions at 99.97%, by sector

sector       Exposure     EL     VaR      ES      95% interval   Of ES
-----------  --------  -----  ------  ------  ----------------  ------
Real estate  6,000.00  30.00  240.00  300.00  297.00 to 303.00   75.0%
Energy       2,000.00  10.00   80.00  100.00   99.00 to 101.00   25.0%
Total        8,000.00  40.00  320.00  400.00                    100.0%
`);
});

test("a long list shows the largest and what the rest add to", () => {
  const rows = Array.from({ length: 100 }, (_, i) =>
    contribution(`L${(37 * i) % 100}`, 1e6 * ((37 * i) % 100)),
  );
  const text = withRows(rows);
  expect(text.match(/^L\d+/gm)).toEqual(Array.from({ length: 15 }, (_, i) => `L${99 - i}`));
  // 0 + ... + 84, of 0 + ... + 99.
  expect(text).toMatch(/^85 others .* 3,570\.00 +72\.1%$/m);
  expect(text).toMatch(/^Total .* 4,950\.00 +100\.0%$/m);
});

test("a book with nothing at risk and no sampling error shows no NaN and no interval", () => {
  const text = analysisText({
    ...sample,
    scenarios: undefined,
    exposure: 0,
    expectedLoss: 0,
    standardDeviation: 0,
    standardDeviationInterval: undefined,
    risk: [{ level: 0.99, valueAtRisk: 0, expectedShortfall: 0, economicCapital: 0 }],
    tail: [{ loss: 1, probability: 0 }],
    contributions: {
      level: 0.99,
      by: "id",
      rows: [{ ...contribution("", 0), expectedShortfallInterval: undefined }],
    },
  });
  expect(text).not.toMatch(/NaN|Infinity|undefined|interval|scenarios/);
  expect(text).toContain("(blank)");
});

test("control characters in names are shown as escapes", () => {
  const text = withRows([contribution("a\u001b[2J\n\u009b\u202e", 1)], "b\u0007");
  expect(text).toContain("a\\u001b[2J\\u000a\\u009b\\u202e");
  expect(text.replaceAll("\n", "")).toMatch(/^[ -~]+$/);
});

test("long and wide names keep the columns aligned", () => {
  const text = withRows([contribution("東京", 2e8), contribution(`${"x".repeat(80)}-42`, 2e8)]);
  const [wide, long] = text.split("\n").slice(-4);
  expect(long).toMatch(/^x+\.\.\.x+-42 /);
  expect(wide.length + 2).toBe(long.length);
});
