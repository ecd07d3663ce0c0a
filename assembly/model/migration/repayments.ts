import { f64s, F64s } from "../../bridge/arrays";
import { raised } from "../../math/power";

/** By row. */
export interface AmortizingLoans {
  /** The share of today's exposure that is repaid over time: none of a bullet loan, and not the undrawn part. */
  amortizingShare: F64s;
  /** An annuity's rate. At 0 the loan is repaid in equal parts. */
  coupon: F64s;
  maturity: F64s;
  time: F64s;
}

/** After `t` of its `T` years, an annuity at the rate `c` still owes `(1 - (1 + c)^(t - T)) / (1 - (1 + c)^-T)`. */
export function outstandingShares(input: AmortizingLoans): F64s {
  const amortizing = input.amortizingShare;
  const shares = f64s(amortizing.length).fill(1);
  for (let row = 0; row < shares.length; row++) {
    if (amortizing[row] == 0) continue;
    const maturity = input.maturity[row];
    const left = maturity - input.time[row];
    const force = Math.log1p(input.coupon[row]);
    let owed = 0.0;
    if (left > 0)
      owed = force > 0 ? Math.expm1(-force * left) / Math.expm1(-force * maturity) : left / maturity;
    shares[row] = 1 - amortizing[row] + amortizing[row] * owed;
  }
  return shares;
}

/** At a yearly `rate`, for `ends` in years. */
export function periodDiscounts(rate: f64, ends: F64s): F64s {
  const factors = f64s(ends.length);
  for (let k = 0; k < ends.length; k++) factors[k] = raised(1 + rate, -ends[k]);
  return factors;
}
