import { insufficientData } from "../../job/refusals.js";
import type { Warning } from "../../job/warning.js";
import { show } from "../../job/wording.js";
import { sum } from "../../model/sum.js";
import { Design, isConstant } from "./regression.js";

/** A factor is `constant`, plus `lags[k]` times its value k + 1 periods before, plus a normal innovation. */
export interface FactorProcess {
  name: string;
  constant: number;
  constantError: number;
  lags: number[];
  lagsError: number[];
  /** Of its innovation with each factor's. */
  covariances: number[];
}

/** Each factor on its own past, by least squares. */
export function fitProcesses(
  caller: string,
  names: readonly string[],
  series: readonly (readonly number[])[],
  order: number,
  warnings: Warning[],
): FactorProcess[] {
  const fits = series.map((values, i) => {
    const label = `the factor ${show(names[i])}`;
    const freedom = values.length - 2 * order - 1;
    if (freedom < names.length)
      throw insufficientData(
        caller,
        `${label} has ${values.length} values, and an autoregression of order ${order} needs ${2 * order + 1 + names.length}. Lower the order, or begin the factors earlier.`,
      );
    const pasts = Array.from({ length: order }, (_, k) => values.slice(order - k - 1, -k - 1));
    const noInnovation = insufficientData(
      caller,
      `${label} follows from its own past without error, as a trend does. Use its changes, lower the order, or remove it.`,
    );
    const present = values.slice(order);
    if ([present, ...pasts].some(isConstant)) throw noInnovation;
    const design = new Design(
      caller,
      pasts.map((past) => ({ label, values: past })),
      present.length,
    );
    const fit = design.tryLeastSquares(present);
    // Residuals are told from rounding on the scale of the series, which two of its values give.
    if (!fit || isConstant(Array.from(fit.residuals, (residual) => residual + present[0] + present[1])))
      throw noInnovation;
    return { fit, freedom, constant: design.intercept(fit), lags: design.slopes(fit) };
  });
  return fits.map(({ fit, freedom, constant, ...own }, i) => {
    const lags = own.lags.map(({ value }) => value);
    if (!isStationary(lags))
      warnings.push({
        code: "not-stationary",
        message: `The fitted process of the factor ${show(names[i])} returns to no mean, so its paths drift without bound. Use its changes or its growth rate.`,
      });
    return {
      name: names[i],
      constant: constant.value,
      constantError: constant.error,
      lags,
      lagsError: own.lags.map(({ error }) => error),
      covariances: fits.map(
        (other) =>
          sum(Array.from(fit.residuals, (residual, t) => residual * other.fit.residuals[t])) / freedom,
      ),
    };
  });
}

export const nextMean = ({ constant, lags }: FactorProcess, values: readonly number[]) =>
  constant + sum(lags.map((lag, k) => lag * values[values.length - 1 - k]));

/** Levinson's recursion backwards: every partial autocorrelation must be less than 1 in size. */
function isStationary(lags: readonly number[]): boolean {
  if (lags.length === 0) return true;
  const last = lags[lags.length - 1];
  const shorter = lags
    .slice(0, -1)
    .map((lag, k) => (lag + last * lags[lags.length - 2 - k]) / (1 - last * last));
  return Math.abs(last) < 1 && isStationary(shorter);
}
