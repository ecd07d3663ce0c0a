import { Option } from "commander";
import { CreditTailError } from "../../job/errors.js";
import { table } from "../format/table.js";
import { toNumber } from "../job-flags.js";
import { estimatesTable, figure, warningsWithin, within, type Kind } from "./kind.js";

export const merton: Kind<{ pdByDistance?: string }> = {
  summary: "each listed firm's PD from its share price and debt (Merton, KMV)",
  columns: `A row for each firm, with equity, equityVolatility, rate and horizon, and either
debt, or shortTermDebt and longTermDebt. id and drift are optional.`,
  examples: ["firms.csv", "firms.csv --pd-by-distance observed.csv --json"],
  options: [new Option("--pd-by-distance <file>", "a table of distance and pd, in place of the normal law")],
  async fit(sheet, flags, { fitMerton }, readOther) {
    const observed = flags.pdByDistance === undefined ? undefined : await readOther(flags.pdByDistance);
    const pdByDistance = observed?.records(["distance", "pd"]);
    const isSplit = sheet.has("shortTermDebt") || sheet.has("longTermDebt");
    if (isSplit && sheet.has("debt"))
      throw new CreditTailError(
        "ambiguous-column",
        "The table has debt, and also its parts. Keep debt, or shortTermDebt and longTermDebt.",
      );
    const debts = isSplit
      ? sheet
          .records(["shortTermDebt", "longTermDebt"])
          .map((row) => ({ shortTerm: row.shortTermDebt, longTerm: row.longTermDebt }))
      : sheet.numbers("debt");
    const drifts = sheet.optionalNumbers("drift");
    const ids = sheet.has("id") ? sheet.labels("id") : sheet.rows.map((row) => String(row + 1));
    const fits = sheet.records(["equity", "equityVolatility", "rate", "horizon"]).map((market, row) => {
      const fit = () => fitMerton({ ...market, debt: debts[row], drift: drifts[row], pdByDistance });
      return within(sheet.locate(row), () => (observed ? observed.byLine("pdByDistance", fit) : fit()));
    });
    const firms = fits.map(({ formatVersion, warnings, ...fit }, row) => ({ id: ids[row], ...fit }));
    const warnings = fits.flatMap((fit, row) => warningsWithin(sheet.locate(row), fit.warnings));
    const lines = table(
      ["Firm", "Asset value", "Asset volatility", "Distance to default", "PD"],
      firms.map((firm) => [
        firm.id,
        ...[firm.assetValue, firm.assetVolatility, firm.distanceToDefault, firm.pd].map(figure),
      ]),
    );
    return { result: { formatVersion: 1, firms, warnings }, lines };
  },
};

export const spreads: Kind<{ recovery: number }> = {
  summary: "risk-neutral hazard rates and PDs from credit spreads (Jarrow-Turnbull)",
  columns: "A row for each maturity, with maturity in years and spread as a fraction.",
  examples: ["spreads.csv --recovery 0.4"],
  options: [
    new Option("--recovery <share>", "what a defaulted bond pays").argParser(toNumber).makeOptionMandatory(),
  ],
  fit(sheet, { recovery }, { fitHazardRates }) {
    const result = sheet.byLine("spreads", () =>
      fitHazardRates({ spreads: sheet.records(["maturity", "spread"]), recovery }),
    );
    const curve = table(
      ["Maturity", "Hazard rate", "Cumulative PD"],
      result.curve.map(({ maturity, hazardRate, cumulativePd }) =>
        [maturity, hazardRate, cumulativePd].map(figure),
      ),
      0,
    );
    return { result, lines: [...estimatesTable([["One-year PD", result.pd]]), "", ...curve] };
  },
};
