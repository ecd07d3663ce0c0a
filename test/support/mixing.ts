import { normalCdf, normalQuantile } from "./normal.js";

/** A copula's mixing variable `w` as nodes for `1 / sqrt(w)`, and the quantile of its latent variable. */
export function mixingOf(dependence = { type: "gaussian" }, step = 0.4) {
  if (dependence.type === "gaussian") return { nodes: [{ scale: 1, weight: 1 }], quantile: normalQuantile };
  const points = pointsOf(dependence, step);
  const total = points.reduce((sum, [, mass]) => sum + mass, 0);
  const nodes = points
    .map(([variance, mass]) => ({ scale: variance ** -0.5, weight: mass / total }))
    .filter(({ weight }) => weight > 1e-16);
  const cdf = (x) => nodes.reduce((sum, { scale, weight }) => sum + weight * normalCdf(x * scale), 0);
  const quantile = (p) => {
    let [low, high] = [-20, 20];
    while (high - low > 1e-13) {
      const middle = (low + high) / 2;
      if (cdf(Math.sinh(middle)) < p) low = middle;
      else high = middle;
    }
    return Math.sinh(low);
  };
  return { nodes, quantile };
}

function pointsOf({ type, variances, weights, df, lambda = -0.5, alpha, delta }, step) {
  if (type === "normal-mixture") return variances.map((variance, j) => [variance, weights[j]]);
  const density =
    type === "student-t"
      ? (w) => w ** (-df / 2 - 1) * Math.exp(-df / (2 * w))
      : (w) => w ** (lambda - 1) * Math.exp(-(delta ** 2 / w + alpha ** 2 * w) / 2);
  return Array.from({ length: 60 / step }, (_, j) => Math.exp(j * step - 15)).map((w) => [w, w * density(w)]);
}
