import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Contents } from "../job/portfolio.js";
import type { Warning } from "../job/warning.js";
import type { Engine } from "../wasm/engine.js";
import { factorsOfObligors } from "./asset-correlation.js";
import type { Factors } from "./book.js";
import { findFactorColumns } from "./factor-columns.js";
import { buildFactors, COMMON_FACTOR } from "./factors.js";
import { readLoadings, type Loadings } from "./loadings.js";

/** The factors, and how each row depends on them. */
export function systematicPart(
  contents: Contents,
  model: CheckedJob["model"],
  pd: Float64Array,
  engine: Engine,
  warnings: Warning[],
): Loadings & { factors: Factors } {
  const isLogit = model.dependence.type === "logit";
  const ignore = (column: string, why: string) => {
    const message = `The column ${column} is not read, since ${why}.`;
    if (contents.columns.has(column)) warnings.push({ code: "column-ignored", message });
  };
  if (model.assetCorrelation) {
    if (model.factors || isLogit) {
      const other = isLogit ? "the logit link, which has no asset correlations" : "model.factors";
      throw new CreditTailError(
        "invalid-job",
        `The job has both model.assetCorrelation and ${other}. Remove one.`,
      );
    }
    for (const column of ["rho", "factor"]) ignore(column, "model.assetCorrelation gives every correlation");
    return factorsOfObligors(contents, model.assetCorrelation);
  }

  const factorModel = model.factors ?? COMMON_FACTOR;
  const factors = buildFactors(factorModel);
  const columns = findFactorColumns(contents, model.factors, warnings);
  if (isLogit) {
    if (factorModel.weights === "loadings") {
      const message =
        'The logit link gives every row the same volatility, so model.factors.weights cannot be "loadings". Write "relative".';
      throw new CreditTailError("invalid-job", message);
    }
    ignore("rho", "the logit link has a volatility in its place");
    // Any rho above 0 makes every row need a factor.
    const rho = new Float64Array(contents.size).fill(0.5);
    return {
      factors,
      ...readLoadings({ ...contents, numbers: { ...contents.numbers, rho } }, factorModel, columns),
    };
  }
  const loadings = readLoadings(contents, factorModel, columns);
  warnings.push(...fillBaselCorrelations(loadings.rho, pd, engine));
  return { factors, ...loadings };
}

function fillBaselCorrelations(rho: Float64Array, pd: Float64Array, engine: Engine): Warning[] {
  if (!rho.includes(NaN)) return [];
  const basel = engine.call<{ rho: Float64Array }>("baselCorrelations", { pd }).rho;
  let filled = 0;
  for (let row = 0; row < rho.length; row++) {
    if (!Number.isNaN(rho[row])) continue;
    rho[row] = basel[row];
    filled++;
  }
  const rows = filled === rho.length ? "No row has rho" : `rho is empty in ${filled} of ${rho.length} rows`;
  const message = `${rows}, so Basel's formula for corporates gives it from pd: from 0.12 to 0.24.`;
  return [{ code: "basel-correlation", message }];
}
