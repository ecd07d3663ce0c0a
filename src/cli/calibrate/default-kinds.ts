import { InvalidArgumentError, Option } from "commander";
import type { DefaultHistoryFits } from "../../calibrate/index.js";
import { CreditTailError } from "../../job/errors.js";
import { show } from "../../job/wording.js";
import { UsageError } from "../errors.js";
import { table } from "../format/table.js";
import { toNumber } from "../job-flags.js";
import { estimatesTable, figure, warningsWithin, within, type EstimateRow, type Kind } from "./kind.js";
import { factorsOf, periodColumn, requireRisingPeriods } from "./periods.js";
import type { Sheet } from "./sheet.js";

type Method = keyof DefaultHistoryFits;
type HistoryFit = DefaultHistoryFits[Method];

function historyRows(fit: HistoryFit): EstimateRow[] {
  const rows: EstimateRow[] = [["pd", fit.pd, fit.pdError]];
  if ("rho" in fit)
    rows.push(
      ["rho", fit.rho, fit.rhoError],
      ["  95% interval, from", fit.rhoInterval[0]],
      ["  to", fit.rhoInterval[1]],
    );
  if ("pdUpperBound" in fit) rows.push(["pd, 95% upper bound", fit.pdUpperBound!]);
  if ("sectorVariance" in fit)
    rows.push(
      ["PD volatility", fit.pdVolatility],
      ["Sector variance", fit.sectorVariance, fit.sectorVarianceError],
    );
  return rows;
}

function groupsOf(sheet: Sheet, by: string | undefined): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  const periods = periodColumn(sheet) && sheet.labels(periodColumn(sheet)!);
  const seen = new Set<string>();
  (by === undefined ? sheet.rows.map(() => "") : sheet.labels(by)).forEach((name, row) => {
    const key = JSON.stringify([name, periods ? periods[row] : row]);
    if (seen.has(key))
      throw new CreditTailError(
        "invalid-row",
        `In ${sheet.locate(row)}, the period ${show(periods![row])} comes a second time. Give each period one row, or name the column that parts them with --by.`,
      );
    seen.add(key);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(row);
  });
  return groups;
}

export const defaults: Kind<{ method?: Method; rho?: number; by?: string }> = {
  summary: "PD and correlation from counts of defaults",
  columns: `A row for each period, with obligors and defaults, and if you like year or period.
With --by, the model holds each group's PD as pdByRating, or with the method
credit-risk-plus each group's variance as a sector.`,
  examples: [
    "defaults.csv",
    "defaults.csv --by rating --method mean-value --rho 0.12",
    "defaults.csv --by sector --method credit-risk-plus --out model.json",
  ],
  options: [
    new Option("--method <name>", "the estimator (default: maximum-likelihood)").choices([
      "maximum-likelihood",
      "mean-value",
      "credit-risk-plus",
    ]),
    new Option("--rho <r>", "the asset correlation that the error of mean-value assumes").argParser(toNumber),
    new Option("--by <column>", "fit each value of this column on its own"),
  ],
  fit(sheet, { by, ...options }, { fitDefaultHistory }) {
    const [obligors, defaults] = [sheet.counts("obligors"), sheet.counts("defaults")];
    const fits = [...groupsOf(sheet, by)].map(([name, rows]) => {
      const history = rows.map((row) => ({ obligors: obligors[row], defaults: defaults[row] }));
      const fit = () => sheet.byLine("history", () => fitDefaultHistory(history, options), rows);
      const place = `${by} ${show(name)}`;
      return { name, place, fit: by === undefined ? fit() : within(place, fit) };
    });
    if (by === undefined) return { result: fits[0].fit, lines: estimatesTable(historyRows(fits[0].fit)) };

    const byName = Object.fromEntries(
      fits.map(({ name, fit }) => [name, "sectorVariance" in fit ? fit.sectorVariance : fit.pd]),
    );
    const result = {
      formatVersion: 1,
      groups: fits.map(({ name, fit: { formatVersion, warnings, ...fit } }) => ({
        name,
        ...fit,
        model: undefined,
      })),
      model:
        options.method === "credit-risk-plus"
          ? { dependence: { type: options.method, variances: byName } }
          : { pdByRating: byName },
      warnings: fits.flatMap(({ place, fit }) => warningsWithin(place, fit.warnings)),
    };
    const body = fits.flatMap(({ name, fit }) =>
      historyRows(fit).map(([label, estimate, error], i) => [
        i ? "" : name,
        label,
        figure(estimate),
        figure(error),
      ]),
    );
    return { result, lines: table([by, "", "Estimate", "Standard error"], body, 2) };
  },
};

interface MacroFlags {
  link?: "logit" | "linear";
  lag?: number;
  order?: number;
  forecast?: number;
  paths?: number;
  seed?: number;
}

export const macro: Kind<MacroFlags> = {
  summary: "the next period's PD from macroeconomic factors (Credit Portfolio View, CRE)",
  columns: `A row for each period, oldest first, with obligors and defaults, and if you like
year or period. Every other column is a factor. The first rows may leave both
counts empty, to give earlier values of the factors.`,
  examples: ["economy.csv --forecast 5 --out model.json", "economy.csv --link linear --lag 1"],
  options: [
    new Option("--link <name>", "from the factors to the PD (default: logit)").choices(["logit", "linear"]),
    new Option(
      "--lag <n>",
      "periods that a factor takes to act (default: 0 for logit, 1 for linear)",
    ).argParser(toNumber),
    new Option("--order <n>", "of each factor's autoregression (default: 2)").argParser(toNumber),
    new Option("--forecast <n>", "simulate this many periods ahead").argParser(toNumber),
    new Option("--paths <n>", "how many paths to simulate (default: 1000)").argParser(toNumber),
    new Option("--seed <n>", "the seed of the paths (default: a fixed one)").argParser(toNumber),
  ],
  fit(sheet, { forecast, paths, seed, ...options }, { fitMacroModel }) {
    if (forecast === undefined && (paths ?? seed) !== undefined)
      throw new UsageError("--paths and --seed need --forecast.");
    requireRisingPeriods(sheet);
    const [obligors, defaults] = [sheet.optionalCounts("obligors"), sheet.optionalCounts("defaults")];
    const first = sheet.rows.findIndex((row) => (obligors[row] ?? defaults[row]) !== undefined);
    if (first < 0) sheet.counts("obligors");
    const rows = sheet.rows.slice(first);
    const history = rows.map((row) => ({ obligors: obligors[row]!, defaults: defaults[row]! }));
    const factors = factorsOf(sheet, ["obligors", "defaults"]);
    const simulate = forecast === undefined ? undefined : { periods: forecast, paths, seed };
    const result = sheet.byLine(
      "history",
      () => fitMacroModel({ history, factors, simulate, ...options }),
      rows,
    );
    const lines = estimatesTable([
      ["Next period's PD", result.pd, result.pdError],
      ...(result.model ? [["Logit volatility", result.model.dependence.volatility] as EstimateRow] : []),
      ["Intercept", result.intercept, result.interceptError],
      ...result.factors.map(({ name, coefficient, coefficientError }): EstimateRow => [
        name,
        coefficient,
        coefficientError,
      ]),
      ["Residual deviation", result.residualDeviation, result.residualDeviationError],
    ]);
    const ahead = result.forecast?.map(({ period, pd, pdRange, cumulativePd }) => [
      String(period),
      figure(pd),
      pdRange.map(figure).join(" to "),
      figure(cumulativePd),
    ]);
    if (ahead) lines.push("", ...table(["Period", "Mean PD", "95% of paths", "Cumulative PD"], ahead, 0));
    return { result, lines };
  },
};

function toAnchor(text: string) {
  const [, rating, pd] = /^(.+)=(.*)$/.exec(text) ?? [];
  if (!rating) throw new InvalidArgumentError("Write a rating and its PD, as in AA=0.0003.");
  return { rating, pd: toNumber(pd) };
}

export const ratingCurve: Kind<{ anchor?: { rating: string; pd: number } }> = {
  summary: "a smooth PD for every rating",
  columns: `A row for each notch, best first, with rating, and either obligors and defaults,
or defaultRate. A row with empty figures gets its PD from the curve.`,
  examples: ["grades.csv --anchor AA=0.0003 --out model.json"],
  options: [
    new Option("--anchor <rating=pd>", "a point that the curve must pass through").argParser(toAnchor),
  ],
  fit(sheet, { anchor }, { fitRatingCurve }) {
    if (!sheet.has("defaultRate") && !sheet.has("obligors")) sheet.counts("obligors");
    const [obligors, defaults] = [sheet.optionalCounts("obligors"), sheet.optionalCounts("defaults")];
    const rates = sheet.optionalNumbers("defaultRate");
    const grades = sheet.labels("rating").map((rating, row) => ({
      rating,
      obligors: obligors[row],
      defaults: defaults[row],
      defaultRate: rates[row],
    }));
    const result = sheet.byLine("grades", () => fitRatingCurve({ grades, anchor }));
    const body = result.grades.map(({ rating, pd, pdError }, row) => {
      const observed = obligors[row] ? defaults[row]! / obligors[row] : rates[row];
      return [rating, figure(observed), figure(pd), figure(pdError)];
    });
    return { result, lines: table(["Rating", "Observed", "PD", "Standard error"], body) };
  },
};
