import { openSource } from "../input/source.js";
import { CreditTailError } from "../job/errors.js";
import type { NewLoanTerms } from "../pricing/new-loan.js";
import { fileChunks } from "./input-file.js";
import { beginsAsJson, readJsonObject } from "./json-input.js";
import { readRecords, type OwnFiles } from "./own-files.js";

const CURVES = { fundingRate: "fundingRates", discountRate: "discountRates" };
const CONSTANTS = ["targetReturn", "riskFreeReturn", "offeredRate"];
const TABLE = {
  subject: "terms",
  labels: [],
  numbers: ["year", ...Object.keys(CURVES), ...CONSTANTS],
  required: [],
};

type Year = Partial<Record<string, number>>;

/** The terms of `priceNewLoan`, which checks them: as JSON, or as a table with a row for each year or one for all. */
export function readTerms(path: string, files: OwnFiles): Promise<NewLoanTerms> {
  return files.read(path, async (warnings) => {
    const source = await openSource(fileChunks(path));
    const terms = beginsAsJson(source.head)
      ? await readJsonObject(source, path, "the terms")
      : termsOf((await readRecords<Year>(source, TABLE, warnings)).records);
    return terms as unknown as NewLoanTerms;
  });
}

function termsOf(years: Year[]): Record<string, unknown> {
  const refusal = (message: string) => new CreditTailError("invalid-option", message);
  const stray = years.findIndex(({ year }, place) => year !== undefined && year !== place + 1);
  if (stray >= 0)
    throw refusal(
      `Row ${stray + 1} is for year ${years[stray].year}. Give a row for each of years 1, 2, and so on.`,
    );
  const terms: Record<string, unknown> = {};
  for (const [column, key] of Object.entries(CURVES)) {
    const curve = years.map((year) => year[column]);
    if (column === "discountRate" && curve.every((rate) => rate === undefined)) continue;
    if (curve.includes(undefined))
      throw refusal(`Year ${curve.indexOf(undefined) + 1} has no ${column}. Fill it in.`);
    terms[key] = curve.length === 1 && years[0].year === undefined ? curve[0] : curve;
  }
  for (const key of CONSTANTS) {
    const [value, other] = new Set(years.flatMap((year) => year[key] ?? []));
    if (other !== undefined) throw refusal(`${key} is both ${value} and ${other}. Give one for all years.`);
    if (value !== undefined) terms[key] = value;
  }
  return terms;
}
