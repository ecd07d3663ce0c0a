// Pykhtin's formulas as a plain double sum over rows, with every derivative taken numerically.
import { normalCdf, normalDensity, normalQuantile } from "../support/normal.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

function simpson(integrand, from, to, steps) {
  const width = (to - from) / steps;
  let total = integrand(from) + integrand(to);
  for (let i = 1; i < steps; i++) total += (i % 2 ? 4 : 2) * integrand(from + i * width);
  return (total * width) / 3;
}

/** Of the events that two normals with correlation `r` fall below `x` and `y`, by Plackett's identity. */
const covariance = (x, y, r, steps) =>
  simpson(
    (angle) => Math.exp(-(x * x + y * y - 2 * x * y * Math.sin(angle)) / (2 * Math.cos(angle) ** 2)),
    0,
    Math.asin(r * (1 - 1e-15)),
    steps,
  ) /
  (2 * Math.PI);

/** The factors must have one correlation for every pair. `steps` is for each bivariate probability. */
export function doubleSum({ portfolio, model: { factors } }, steps = 200) {
  function inner(a, b) {
    let [sumA, sumB, products] = [0, 0, 0];
    for (let f = 0; f < a.length; f++) {
      sumA += a[f];
      sumB += b[f];
      products += a[f] * b[f];
    }
    return factors.correlation * sumA * sumB + (1 - factors.correlation) * products;
  }
  const unit = (weights) => weights.map((weight) => weight / Math.sqrt(inner(weights, weights)));
  const rows = portfolio.map(({ count = 1, ...row }) => ({
    count,
    loss: row.ead * row.lgd,
    root: Math.sqrt(row.rho),
    threshold: normalQuantile(row.pd),
    direction: unit(factors.names.map((name) => row[name] ?? Number(row.factor === name))),
  }));
  const shared = rows.map((a) => rows.map((b) => a.root * b.root * inner(a.direction, b.direction)));
  const scoreOf = (row, loading, stress) => (row.threshold + loading * stress) / Math.sqrt(1 - loading ** 2);

  /** Each row's covariance with the book, given the stress. */
  function covariances(loadings, stress, losses) {
    const scores = rows.map((row, i) => scoreOf(row, loadings[i], stress));
    const pair = (i, j) => {
      const noise = Math.sqrt((1 - loadings[i] ** 2) * (1 - loadings[j] ** 2));
      return covariance(scores[i], scores[j], (shared[i][j] - loadings[i] * loadings[j]) / noise, steps);
    };
    return rows.map(({ count }, i) => {
      const own = normalCdf(scores[i]) * normalCdf(-scores[i]) - pair(i, i);
      return (
        count * losses[i] * (losses[i] * own + sum(rows.map((row, j) => row.count * losses[j] * pair(i, j))))
      );
    });
  }

  /** `scales` resize the rows' exposures, but leave the axis where it is. */
  function risk(level, scales = rows.map(() => 1)) {
    const stress = normalQuantile(level);
    const pulls = rows.map((row) => row.count * row.loss * normalCdf(scoreOf(row, row.root, stress)));
    const axis = unit(factors.names.map((_, f) => sum(rows.map((row, i) => pulls[i] * row.direction[f]))));
    const loadings = rows.map((row) => row.root * inner(row.direction, axis));
    const losses = rows.map((row, i) => row.loss * scales[i]);
    const mean = (at) =>
      sum(rows.map((row, i) => row.count * losses[i] * normalCdf(scoreOf(row, loadings[i], at))));
    const slope = (of, at) => (of(at + 1e-3) - of(at - 1e-3)) / 2e-3;
    const flux = (at) => (normalDensity(at) * sum(covariances(loadings, at, losses))) / slope(mean, at);
    const tail = simpson((at) => mean(at) * normalDensity(at), stress, stress + 6, 200);
    return {
      valueAtRisk: mean(stress) - slope(flux, stress) / (2 * normalDensity(stress)),
      expectedShortfall: (tail + flux(stress) / 2) / (1 - level),
    };
  }

  function deviation() {
    const parts = covariances(
      rows.map(() => 0),
      0,
      rows.map(({ loss }) => loss),
    );
    const total = Math.sqrt(sum(parts));
    return { total, parts: parts.map((part) => part / total) };
  }
  return { risk, deviation };
}
