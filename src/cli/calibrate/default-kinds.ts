import { Option } from "commander";
import type { DefaultHistoryFit, DefaultHistoryOptions } from "../../calibrate/index.js";
import { show } from "../../job/wording.js";
import { UsageError } from "../errors.js";
import { table } from "../format/table.js";
import { toNumber } from "../job-flags.js";
import { estimatesTable, figure, warningsWithin, within, type EstimateRow, type Kind } from "./kind.js";
import { factorsOf, requireDistinctPeriods, requireRisingPeriods } from "./periods.js";

type Method = NonNullable<DefaultHistoryOptions["method"]>;

function historyRows(fit: DefaultHistoryFit<Method>): EstimateRow[] {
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
    const groups = by === undefined ? new Map([["", sheet.rows]]) : sheet.groups(by);
    requireDistinctPeriods(sheet, groups.values());
    const fits = [...groups].map(([name, rows]) => {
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
  fit(sheet, { forecast: periods, paths, seed, ...options }, { fitMacroModel }) {
    if (periods === undefined && (paths ?? seed) !== undefined)
      throw new UsageError("--paths and --seed need --forecast.");
    requireRisingPeriods(sheet);
    const [obligors, defaults] = [sheet.optionalCounts("obligors"), sheet.optionalCounts("defaults")];
    const first = sheet.rows.findIndex((row) => (obligors[row] ?? defaults[row]) !== undefined);
    // With no counts at all, this refuses the table.
    if (first < 0) sheet.counts("obligors");
    const rows = sheet.rows.slice(first);
    const history = rows.map((row) => ({ obligors: obligors[row]!, defaults: defaults[row]! }));
    const factors = factorsOf(sheet, ["obligors", "defaults"]);
    const forecast = periods === undefined ? undefined : { periods, paths, seed };
    const result = sheet.byLine(
      "history",
      () => fitMacroModel({ history, factors, forecast, ...options }),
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
