// Default probabilities from share prices and from credit spreads: Wehrspohn I.B.1 to I.B.3 and I.C.b.11.
import { F64s, f64s } from "../bridge/arrays";
import { logNormalCdf, normalCdf } from "../math/normal";
import { raised } from "../math/power";
import { Equation } from "../math/root";

/**
 * Merton's two equations as one, in Black and Scholes' d2. Amounts are in units of the discounted debt, and deviations
 * are over the whole horizon.
 */
class EquityAsCall extends Equation {
  constructor(
    private equity: f64,
    private equityDeviation: f64,
  ) {
    super();
  }

  assetDeviation(d2: f64): f64 {
    return (this.equityDeviation * this.equity) / (this.equity + normalCdf(d2));
  }

  logAssets(d2: f64): f64 {
    return Math.log(this.equity + normalCdf(d2)) - logNormalCdf(d2 + this.assetDeviation(d2));
  }

  at(d2: f64): f64 {
    const deviation = this.assetDeviation(d2);
    return deviation * (d2 + deviation / 2) - this.logAssets(d2);
  }
}

export interface FirmAssets {
  assetValue: f64;
  assetVolatility: f64;
  distanceToDefault: f64;
  pd: f64;
}

export function mertonFirm(
  equity: f64,
  equityVolatility: f64,
  debt: f64,
  rate: f64,
  drift: f64,
  horizon: f64,
): FirmAssets {
  const presentDebt = debt * Math.exp(-rate * horizon);
  const call = new EquityAsCall(equity / presentDebt, equityVolatility * sqrt(horizon));
  const d2 = call.solve(0, 1, 1e-12);
  const deviation = call.assetDeviation(d2);
  const distance = d2 + ((drift - rate) * horizon) / deviation;
  return {
    assetValue: presentDebt * Math.exp(call.logAssets(d2)),
    assetVolatility: deviation / sqrt(horizon),
    distanceToDefault: distance,
    pd: normalCdf(-distance),
  };
}

/** The point a `share` of the way from one positive number to another, on a logarithmic scale. */
export function geometricBlend(from: f64, to: f64, share: f64): f64 {
  return from * raised(to / from, share);
}

export interface ImpliedHazards {
  cumulativePds: F64s;
  cumulativeHazards: F64s;
  annualPds: F64s;
}

/** A zero bond that pays `recovery` at maturity after a default is worth `1 - (1 - recovery) PD` of a safe one. */
export function hazardsFromSpreads(maturities: F64s, spreads: F64s, recovery: f64): ImpliedHazards {
  const cumulativePds = f64s(maturities.length);
  const hazards = f64s(maturities.length);
  for (let i = 0; i < maturities.length; i++) {
    cumulativePds[i] = -Math.expm1(-spreads[i] * maturities[i]) / (1 - recovery);
    hazards[i] = -Math.log1p(-cumulativePds[i]);
  }
  const annualPds = f64s(<i32>max(1, ceil(maturities[maturities.length - 1])));
  for (let year = 0; year < annualPds.length; year++)
    annualPds[year] = -Math.expm1(
      min(0, hazardUpTo(year, maturities, hazards) - hazardUpTo(year + 1, maturities, hazards)),
    );
  return { cumulativePds, cumulativeHazards: hazards, annualPds };
}

/** The hazard rate is constant between maturities, and the last one goes on. */
function hazardUpTo(time: f64, maturities: F64s, hazards: F64s): f64 {
  let i = 0;
  while (i < maturities.length - 1 && maturities[i] < time) i++;
  const start = i > 0 ? maturities[i - 1] : 0;
  const before = i > 0 ? hazards[i - 1] : 0;
  return before + ((hazards[i] - before) * (time - start)) / (maturities[i] - start);
}

export function spreadsFromPds(annualPds: F64s, maturities: F64s, recovery: f64): F64s {
  const spreads = f64s(maturities.length);
  for (let i = 0; i < maturities.length; i++) {
    let hazard: f64 = 0;
    for (let year = 0; year < maturities[i]; year++)
      hazard -= min(1, maturities[i] - year) * Math.log1p(-annualPds[year]);
    const logWorth = recovery > 1e-15 ? Math.log1p((1 - recovery) * Math.expm1(-hazard)) : -hazard;
    spreads[i] = abs(logWorth) / maturities[i];
  }
  return spreads;
}
