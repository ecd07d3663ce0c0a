// The bivariate normal law, by Plackett's identity: the CDF's derivative in the correlation is the density. With
// rho = tanh(v), that derivative in v is exp(-max(x^2, y^2) / 2 - q^2) / (2 pi cosh v), where q = sum e^-v - gap e^v,
// and sum and gap are |x + y| and |x - y| over sqrt(8). This is smooth and log-concave, right up to rho = 1.
import { expPair } from "./elementary";
import { LEGENDRE_BYTES, LEGENDRE_NODES, LEGENDRE_WEIGHTS } from "./legendre";
import { normalCdf, normalDensity } from "./normal";
import { both, first, multiplyAdd, second } from "./pair";

/** The integrand is dropped where its logarithm is this far below its peak. */
const DEPTH: f64 = 42;

/** The normal tail is 0 in f64 well before this distance from the mean. */
const FARTHEST: f64 = 40;

/** The integral of exp(-q^2) / (2 cosh v) over one panel. */
function panel(sum: f64, gap: f64, centre: f64, halfWidth: f64): f64 {
  const sides = f64x2.replace_lane(both(halfWidth), 1, -halfWidth);
  let total = both(0);
  for (let offset: usize = 0; offset < LEGENDRE_BYTES; offset += 8) {
    const up = expPair(multiplyAdd(v128.load_splat<f64>(LEGENDRE_NODES + offset), sides, both(centre)));
    const down = f64x2.div(both(1), up);
    const q = multiplyAdd(both(sum), down, f64x2.mul(both(-gap), up));
    const value = f64x2.div(expPair(f64x2.neg(f64x2.mul(q, q))), f64x2.add(up, down));
    total = multiplyAdd(v128.load_splat<f64>(LEGENDRE_WEIGHTS + offset), value, total);
  }
  return halfWidth * (first(total) + second(total));
}

/** The same from `start` to `end`, in panels that narrow where q^2 changes fast. */
function integral(sum: f64, gap: f64, start: f64, end: f64): f64 {
  // q falls as v rises, so this is its least size in the range.
  const least = max(
    0,
    max(sum * Math.exp(-end) - gap * Math.exp(end), gap * Math.exp(start) - sum * Math.exp(-start)),
  );
  if (least > FARTHEST) return 0;
  const most = Math.sqrt(least * least + DEPTH);
  const root = 0.5 * (most + Math.sqrt(most * most + 4 * sum * gap));
  end = min(end, Math.log(root / gap));
  let total: f64 = 0;
  for (let v = max(start, Math.log(sum / root)); v < end;) {
    const falling = sum * Math.exp(-v);
    const rising = gap * Math.exp(v);
    const next = min(end, v + 1 / (1.3 + (falling + rising) * (0.5 + abs(falling - rising) / 6)));
    total += panel(sum, gap, 0.5 * (v + next), 0.5 * (next - v));
    v = next;
  }
  return total;
}

/**
 * P(X <= x, Y <= y) for standard normals. It integrates up from a correlation of 0, or of -1 if rho is negative,
 * so that all terms are positive and small probabilities keep their digits.
 * Measured relative error: 2e-14 down to 1e-20, and 8e-14 beyond. The difference of CDFs that a negative rho starts
 * from has an absolute error of 1e-16, which shows only where rho is within 1e-4 of -1 and y is near -x.
 */
export function bivariateNormalCdf(x: f64, y: f64, rho: f64): f64 {
  const low = min(x, y);
  const high = max(x, y);
  const ceiling = normalCdf(low);
  if (rho >= 1 || low < -FARTHEST || high > FARTHEST) return ceiling;
  const base = rho < 0 ? max(0, ceiling - normalCdf(-high)) : ceiling * normalCdf(high);
  if (rho <= -1) return base;
  const end = 0.5 * (Math.log1p(rho) - Math.log1p(-rho));
  const area = integral(
    abs(x + y) * Math.sqrt(0.125),
    (high - low) * Math.sqrt(0.125),
    rho < 0 ? end - DEPTH : 0,
    end,
  );
  return min(ceiling, base + Math.sqrt(2 / Math.PI) * area * normalDensity(max(-low, high)));
}
