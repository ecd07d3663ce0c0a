// CreditRisk+ by convolution in each state and quadrature over the sectors. It shares nothing with the product's
// recursion. Every loss must be a whole number below `size`, and at most two sectors may vary.
import { expect } from "vitest";
import { measuresOf } from "./exact.js";

export const ALL_OR_NOTHING = { type: "index", distribution: "bernoulli", loading: 0 };
export const modelOf = (variances, defaults = "poisson") => ({
  dependence: { type: "credit-risk-plus", variances, defaults },
});
export const expectNear = (value, truth, error) =>
  expect(Math.abs(value - truth), `${value} against ${truth}`).toBeLessThanOrEqual(error * Math.abs(truth));

/** The trapezoidal rule in the logarithm of a gamma variable of mean 1. */
function sectorNodes(variance: number, step: number) {
  if (variance === 0) return [{ level: 1, weight: 1 }];
  const nodes = [];
  for (let x = -20 * variance - 2; x < Math.log(40 * variance + 8); x += step)
    nodes.push({ level: Math.exp(x), weight: Math.exp((x - Math.exp(x)) / variance) });
  const total = nodes.reduce((sum, { weight }) => sum + weight, 0);
  return nodes.map(({ level, weight }) => ({ level, weight: weight / total }));
}

function countLaw(count: number, intensity: number, isPoisson: boolean, most: number): number[] {
  if (!isPoisson && intensity >= 1) return Array.from({ length: count + 1 }, (_, k) => Number(k === count));
  const law = [isPoisson ? Math.exp(-count * intensity) : (1 - intensity) ** count];
  for (let k = 1; k <= most && (k < count * intensity || law[k - 1] > 1e-22); k++) {
    const ratio = isPoisson ? count * intensity : ((count - k + 1) * intensity) / (1 - intensity);
    law.push((law[k - 1] * ratio) / k);
  }
  return law;
}

/** A row with `allOrNothing` has a Bernoulli LGD. Groups are by `contributions.by`, or else by `id`. */
export function exactSectorLosses({ portfolio, model, contributions }, size: number, step: number) {
  const { variances, defaults = "poisson" } = model.dependence;
  const allOrNothing = model.lgd?.distribution === "bernoulli";
  const labels = portfolio.map((row) => row[contributions?.by ?? "id"]);
  const ids = contributions ? [...new Set(labels)] : [];
  let states = [{ levels: {}, weight: 1 }];
  for (const [sector, variance] of Object.entries(variances)) {
    states = states.flatMap(({ levels, weight }) =>
      sectorNodes(variance, step).map((node) => ({
        levels: { ...levels, [sector]: node.level },
        weight: weight * node.weight,
      })),
    );
  }
  const blank = () => Array.from({ length: ids.length + 1 }, () => new Float64Array(size));
  const [masses, ...moments] = blank();
  for (const { levels, weight } of states.filter(({ weight }) => weight > 1e-16)) {
    let now = blank();
    now[0][0] = weight;
    portfolio.forEach((row, index) => {
      const shareOf = (sector) => row[sector] ?? Number(row.factor === sector);
      const rise = Object.keys(levels).reduce(
        (sum, sector) => sum + shareOf(sector) * (levels[sector] - 1),
        0,
      );
      const intensity = defaults === "poisson" ? row.pd * (1 + rise) : Math.min(row.pd * (1 + rise), 1);
      const [loss, chance] = allOrNothing ? [row.ead, row.lgd] : [row.ead * row.lgd, 1];
      const law = countLaw(row.count ?? 1, intensity * chance, defaults === "poisson", size / loss);
      const next = blank();
      const own = next[1 + ids.indexOf(labels[index])];
      law.forEach((mass, times) => {
        const shift = times * loss;
        now.forEach((from, g) => addShifted(next[g], from, shift, mass));
        if (contributions) addShifted(own, now[0], shift, mass * shift);
      });
      now = next;
    });
    [masses, ...moments].forEach((sum, g) => addShifted(sum, now[g], 0, 1));
  }
  return measuresOf(masses, 1, ids, moments);
}

function addShifted(to: Float64Array, from: Float64Array, shift: number, factor: number): void {
  for (let k = shift; k < to.length; k++) to[k] += factor * from[k - shift];
}
