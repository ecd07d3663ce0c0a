import { F64s, f64s } from "../bridge/arrays";
import { raised } from "../math/power";

export interface ZeroRates {
  /** For 1, 2, ... years. */
  rates: F64s;
  /** Compounded once a year, or else continuously. */
  isAnnual: bool;
}

/** A curve with a constant forward rate within each year. */
export class ZeroCurve {
  /** The logarithm of the discount factor at 0, 1, 2, ... years. */
  private logs: F64s;

  constructor(input: ZeroRates) {
    const rates = input.rates;
    const logs = f64s(rates.length + 1);
    for (let year = 1; year <= rates.length; year++)
      logs[year] = -(<f64>year) * (input.isAnnual ? Math.log1p(rates[year - 1]) : rates[year - 1]);
    this.logs = logs;
  }

  logDiscount(time: f64): f64 {
    const logs = this.logs;
    const year = min(<i32>time, logs.length - 2);
    return logs[year] + (time - <f64>year) * (logs[year + 1] - logs[year]);
  }
}

export function discountFactors(rates: ZeroRates, times: F64s): F64s {
  const curve = new ZeroCurve(rates);
  const values = f64s(times.length);
  for (let i = 0; i < times.length; i++) values[i] = Math.exp(curve.logDiscount(times[i]));
  return values;
}

/** From each year's PD given survival so far, with a constant hazard rate within the year. */
export function survivalProbabilities(pds: F64s, times: F64s): F64s {
  const values = f64s(times.length);
  for (let i = 0; i < times.length; i++) {
    let survival: f64 = 1;
    for (let year = 0; year < pds.length && <f64>year < times[i]; year++)
      survival *= raised(1 - pds[year], min(times[i] - <f64>year, 1));
    values[i] = survival;
  }
  return values;
}
