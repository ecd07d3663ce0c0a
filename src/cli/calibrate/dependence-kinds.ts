import { Option } from "commander";
import { CreditTailError } from "../../job/errors.js";
import { show, suggest } from "../../job/wording.js";
import { UsageError } from "../errors.js";
import { table } from "../format/table.js";
import { toNumber } from "../job-flags.js";
import { estimatesTable, figure, matrixTable, type Kind } from "./kind.js";
import { isLong, readReturns, RETURN_COLUMNS } from "./returns.js";
import type { Sheet } from "./sheet.js";

/** A wider matrix would wrap. */
const MOST_SHOWN = 12;

const correlationTable = (names: string[], matrix: number[][]) =>
  names.length > MOST_SHOWN
    ? ["Add --json to see the correlations."]
    : matrixTable("Correlation", names, matrix, 4);

function readCells(sheet: Sheet) {
  const [industries, regions] = ["industry", "region"].map((name) => sheet.labels(name));
  const cells = new Map<string, { industry: string; region: string }>();
  sheet.labels("id").forEach((id, row) => {
    const { industry, region } = cells.get(id) ?? { industry: industries[row], region: regions[row] };
    if (industry !== industries[row] || region !== regions[row]) {
      const message = `In ${sheet.locate(row)}, ${show(id)} changes its industry or region. Give it one of each throughout.`;
      throw new CreditTailError("invalid-row", message);
    }
    cells.set(id, { industry, region });
  });
  return Object.fromEntries(cells);
}

function splitIndices(series: Record<string, number[]>, names: string[]) {
  const unknown = names.find((name) => !Object.hasOwn(series, name));
  if (unknown !== undefined)
    throw new UsageError(
      `--index is ${show(unknown)}, which has no returns. ${suggest(unknown, Object.keys(series))}`,
    );
  return {
    returns: Object.fromEntries(Object.entries(series).filter(([name]) => !names.includes(name))),
    indices: Object.fromEntries(names.map((name) => [name, series[name]])),
  };
}

export const factors: Kind<{ factors?: number; index?: string[] }> = {
  summary: "factors, loadings and rho from asset returns",
  columns: `${RETURN_COLUMNS} With industry and region beside
those, and neither flag, each industry in each region becomes a factor.`,
  examples: ["returns.csv --factors 2", "returns.csv --index Europe --index Steel"],
  options: [
    new Option("--factors <count>", "how many latent factors to find (default: 1)")
      .argParser(toNumber)
      .conflicts("index"),
    new Option("--index <name>", "a series that is a factor; may be repeated").argParser(
      (name, earlier: string[] = []) => [...earlier, name],
    ),
  ],
  fit(sheet, { factors, index }, { fitFactors }) {
    const returns = readReturns(sheet);
    const isPanel = factors === undefined && isLong(sheet) && (sheet.has("industry") || sheet.has("region"));
    const result = fitFactors(
      index
        ? splitIndices(returns, index)
        : isPanel
          ? { returns, cells: readCells(sheet) }
          : { returns, factors },
    );
    const { names, correlation } = result.model.factors;
    const assets = table(
      ["Asset", "rho", "Standard error", ...(result.panel ? ["factor"] : names)],
      result.assets.map(({ id, rho, rhoError, loadings }) => [
        id,
        figure(rho),
        figure(rhoError),
        ...(result.panel ? Object.keys(loadings) : names.map((name) => figure(loadings[name]))),
      ]),
    );
    const isCorrelated = names.length > 1 && (index !== undefined || isPanel);
    return {
      result,
      lines: isCorrelated ? [...assets, "", ...correlationTable(names, correlation)] : assets,
    };
  },
};

export const dependence: Kind<{ type: "student-t" | "nig" }> = {
  summary: "a Student t or NIG copula from returns",
  columns: RETURN_COLUMNS,
  examples: ["returns.csv --type nig --out model.json"],
  options: [new Option("--type <name>", "the law to fit").choices(["student-t", "nig"]).default("student-t")],
  fit(sheet, { type }, { fitDependence }) {
    const result = fitDependence({ type, returns: readReturns(sheet) });
    const estimates = estimatesTable([
      type === "nig"
        ? ["alpha, with delta 1", result.alpha!, result.alphaError]
        : ["df", result.df!, result.dfError],
      ["Log-likelihood less Gaussian", result.logLikelihood - result.gaussianLogLikelihood],
    ]);
    return { result, lines: [...estimates, "", ...correlationTable(result.names, result.correlation)] };
  },
};

export const nearestCorrelation: Kind = {
  summary: "the valid correlation matrix nearest to a given one",
  columns: "Columns: the factors' names, then one for each of those factors.",
  examples: ["correlations.csv --out model.json"],
  fit(sheet, _, library) {
    const [first, ...columns] = sheet.headers;
    const names = sheet.labels(first);
    if (names.length !== columns.length || new Set(names).size < names.length) {
      const message = `The table has ${new Set(names).size} names in its first column, ${names.length} rows and ${columns.length} further columns. Give each name one row and one column.`;
      throw new CreditTailError("invalid-correlation", message);
    }
    const entries = names.map((name) => sheet.numbers(name));
    const { matrix, ...found } = library.nearestCorrelation(
      sheet.rows.map((row) => entries.map((column) => column[row])),
    );
    const changes = table(undefined, [
      ["Lowest eigenvalue as given", figure(found.lowestEigenvalue)],
      ["Largest change", figure(found.largestChange)],
    ]);
    return {
      result: { ...found, model: { factors: { names, correlation: matrix } }, warnings: [] },
      lines: [...correlationTable(names, matrix), "", ...changes],
    };
  },
};
