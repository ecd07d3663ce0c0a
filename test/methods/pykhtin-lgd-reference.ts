// Pykhtin's formulas with a lognormal LGD on two factors, by brute force over all the normals that the axis leaves.
import { normalCdf, normalDensity, normalQuantile } from "../support/normal.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

function nodes(step: number) {
  const half = Math.ceil(6.5 / step);
  return Array.from({ length: 2 * half + 1 }, (_, i) => (i - half) * step).map((x) => [
    x,
    step * normalDensity(x),
  ]);
}

/** `angles` gives each factor's place in the plane. A high index is a bad year here. */
export function bruteForce({ portfolio, model: { lgd } }, angles, step = 0.5) {
  const k = lgd.factorCorrelation ?? 1;
  const rows = portfolio.map((row) => ({
    ...row,
    angle: angles[row.factor],
    threshold: normalQuantile(row.pd),
    spread: Math.sqrt(Math.log1p((row.lgdSd / row.lgd) ** 2)),
    loading: row.lgdLoading ?? lgd.loading,
  }));
  const pdOf = (row, y) => normalCdf((row.threshold + Math.sqrt(row.rho) * y) / Math.sqrt(1 - row.rho));
  /** The mean of a power of the LGD, given a normal `z` that has `loading` on its index. */
  const lgdMoment = ({ lgd, spread }, loading, z, power) =>
    lgd ** power *
    Math.exp(power * spread * loading * z + (spread ** 2 / 2) * (power ** 2 * (1 - loading ** 2) - power));
  const meanOf = (row, y) => row.count * row.ead * pdOf(row, y) * lgdMoment(row, k * row.loading, y, 1);
  const line = nodes(step);
  const plane =
    Math.abs(k) === 1 ? [[0, 0, 1]] : nodes(1).flatMap(([a, p]) => nodes(1).map(([b, q]) => [a, b, p * q]));
  const indexOf = (row, axis, stress, u) =>
    stress * Math.cos(row.angle - axis) + u * Math.sin(row.angle - axis);

  /** Each row's mean, and the mean of its product with the book's loss, given the stress. */
  function moments(axis, stress, scales) {
    const [means, products] = [rows.map(() => 0), rows.map(() => 0)];
    for (const [u, weight] of line) {
      const ys = rows.map((row) => indexOf(row, axis, stress, u));
      const pds = rows.map((row, i) => pdOf(row, ys[i]));
      for (const [a, b, share] of plane) {
        const parts = rows.map((row, i) => {
          const z = k * ys[i] + Math.sqrt(1 - k * k) * (a * Math.cos(row.angle) + b * Math.sin(row.angle));
          const [mean, square] = [1, 2].map(
            (n) => pds[i] * (scales[i] * row.ead) ** n * lgdMoment(row, row.loading, z, n),
          );
          return [row.count * mean, row.count * (square - mean * mean)];
        });
        const total = sum(parts.map(([mean]) => mean));
        parts.forEach(([mean, variance], i) => {
          means[i] += weight * share * mean;
          products[i] += weight * share * (mean * total + variance);
        });
      }
    }
    return { means, products };
  }

  /** `scales` resize the rows' exposures, but leave the axis where it is. */
  function risk(level, scales = rows.map(() => 1)) {
    const stress = normalQuantile(level);
    const pull = (of) => sum(rows.map((row) => meanOf(row, stress) * of(row.angle)));
    const axis = Math.atan2(pull(Math.sin), pull(Math.cos));
    const mean = (at) =>
      sum(
        line.map(
          ([u, weight]) =>
            weight * sum(rows.map((row, i) => scales[i] * meanOf(row, indexOf(row, axis, at, u)))),
        ),
      );
    const slope = (of, at) => (of(at + 1e-3) - of(at - 1e-3)) / 2e-3;
    function flux(at) {
      const { means, products } = moments(axis, at, scales);
      return (normalDensity(at) * (sum(products) - sum(means) ** 2)) / slope(mean, at);
    }
    let tail = 0;
    for (let i = 0; i < 100; i++) {
      const at = stress + i / 20;
      tail += ((i === 0 ? 1 : i % 2 ? 4 : 2) / 60) * mean(at) * normalDensity(at);
    }
    return {
      valueAtRisk: mean(stress) - slope(flux, stress) / (2 * normalDensity(stress)),
      expectedShortfall: (tail + flux(stress) / 2) / (1 - level),
    };
  }

  function deviation() {
    const all = line.map(([stress, weight]) => ({
      weight,
      ...moments(
        0,
        stress,
        rows.map(() => 1),
      ),
    }));
    const over = (field) => rows.map((_, i) => sum(all.map((state) => state.weight * state[field][i])));
    const means = over("means");
    const parts = over("products").map((product, i) => product - means[i] * sum(means));
    const total = Math.sqrt(sum(parts));
    return { total, parts: parts.map((part) => part / total) };
  }
  return { risk, deviation };
}
