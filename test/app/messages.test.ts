// The page rewords the library's messages by pattern, so each that names an option is provoked here.
import { expect, test } from "vitest";
import { inPageTerms } from "../../src/app/words/messages.js";
import { analyze, readPortfolio } from "../../src/index.js";
import { workbook } from "../input/helpers.js";

const HEADER = "id,ead,pd,lgd";
const ROWS = [HEADER.split(","), ["a", 1, 0.1, 0.5]];
const LIBRARY_TERMS =
  /--[a-z]|\bthe option\b|\b(columns|units|set|where|decimal|totals|header|headerLine|asOf|dateOrder): |\bmodel\.\w/i;

/** All that reading and analysing a file says. */
async function said(file, options = {}, model = {}): Promise<string> {
  try {
    const portfolio = await readPortfolio(file, options);
    const { warnings } = await analyze({ portfolio, model, method: "monte-carlo", scenarios: 100 });
    return warnings.map(({ message }) => message).join("\n");
  } catch (error) {
    return (error as Error).message;
  }
}

test.each<[string, unknown, object?, object?]>([
  ["Say which by choosing “Exposure” in the menu over its column.", "Balance,Exposure,pd,lgd\n1,2,0.1,0.5"],
  ["If it holds count, choose “Size of pool” in the menu over it.", "ead,pd,lgd,No of loans\n1,0.1,0.5,3"],
  [
    "LGD is 45. Write a fraction from 0 to 1, such as 0.02 for 2%. If a file's column is in percent, say so by choosing “Percent” in its menu “Unit”",
    `${HEADER}\na,1,0.1,45`,
  ],
  ["Say which in the menu “Unit” under “LGD”.", "ead,pd,lgd (%)\n1,0.1,0.5"],
  ["say what bare numbers are in the menu “Unit” under “PD”.", `${HEADER}\na,1,1%,0.5\nb,1,0.5,0.5`],
  ["if not, “Fraction” ends this warning.", `${HEADER}\na,1,0.5,0.5`],
  ['The menus were set for the column "Gone"', `${HEADER}\na,1,0.1,0.5`, { columns: { ead: "Gone" } }],
  ["Say which under “Decimal mark”.", "ead;pd;lgd\n1.000;1%;5%"],
  ["Say which under “Rows named Total”.", `${HEADER}\na,1,0.1,0.5\nb,2,0.1,0.5\nTotal,7,0.1,0.5`],
  ["write the condition ead>0 under “Keep only rows”.", `${HEADER}\na,-5,0.1,0.5`],
  ['“Keep only rows” "ead" is no condition.', `${HEADER}\na,5,0.1,0.5`, { where: "ead" }],
  ["Choose one with “Sheet”.", workbook({ March: ROWS, June: ROWS })],
  ["name the encoding with “Encoding”.", Buffer.from(`${HEADER}\nMüller,1,0.1,0.5`, "latin1")],
  ["use “Header line” or “Delimiter”.", `${HEADER}\na,1,0.1,0.5\nb,1,000,0.1,0.5\nc,1,0.1,0.5`],
  [
    "If it is, choose “None” under “Header”, and use the menus over the columns. If it is the header, set “Header line” to 1.",
    "a,1,0.1,0.5\nb,2,0.1,0.5",
  ],
  [
    "Give the date of the book with “Date of the book”.",
    "ead,pd,lgd,maturity\n1,0.1,0.5,2030-01-31",
    {},
    { horizon: { years: 2, periods: 2 } },
  ],
  ["under “Order of dates”", "ead,pd,lgd,maturity\n1,0.1,0.5,01/02/2030", { asOf: "2025-12-31" }],
  [
    "The book has no column LGD deviation, which the beta law of the “LGD model” is fitted to.",
    `${HEADER}\na,1,0.1,0.5`,
    {},
    { lgd: { type: "index" } },
  ],
  ["list them in a file of protection, under “Model files”.", "ead,pd,lgd,guarantor\n1,0.1,0.5,State"],
  [
    "which is not in a model file’s factors.names.",
    "ead,pd,lgd,factor\n1,0.1,0.5,East",
    {},
    { factors: { names: ["North"], correlation: 1 } },
  ],
])("the page says: %s", async (wanted, file, options, model) => {
  const message = inPageTerms(await said(file, options, model));
  expect(message).toContain(wanted);
  expect(message).not.toMatch(LIBRARY_TERMS);
});

test("a person's own text is left as it is", async () => {
  expect(inPageTerms(await said(`${HEADER}\nrho,1,pd lgd,0.5`))).toContain(
    '(id "rho"), PD is the text "pd lgd"',
  );
});
