import { jStat } from "../packages/index.mjs";
import { randomSource } from "../random.mjs";

const SCENARIOS = 20_000;

/** What a careful programmer writes first: one normal variate for each obligor and scenario. */
export function timePlainLoop({ portfolio, model }) {
  const { names, correlation } = model.factors;
  const root = cholesky(correlation);
  const df = model.dependence?.df;
  const quantile = (pd) => (df ? jStat.studentt.inv(pd, df) : jStat.normal.inv(pd, 0, 1));
  const thresholds = new Map([...new Set(portfolio.map((row) => row.pd))].map((pd) => [pd, quantile(pd)]));
  const barrier = Float64Array.from(portfolio, ({ pd, rho }) => thresholds.get(pd) / Math.sqrt(1 - rho));
  const slope = Float64Array.from(portfolio, ({ rho }) => Math.sqrt(rho / (1 - rho)));
  const severity = Float64Array.from(portfolio, ({ ead, lgd }) => ead * lgd);
  const sector = Int32Array.from(portfolio, ({ factor }) => names.indexOf(factor));
  const { normal } = randomSource(2);

  function scenario() {
    const independent = names.map(normal);
    const factors = root.map((row) => dot(row, independent));
    const noise = Array.from({ length: df ?? 0 }, normal);
    const scale = df ? Math.sqrt(dot(noise, noise) / df) : 1;
    let loss = 0;
    for (let i = 0; i < sector.length; i++) {
      if (slope[i] * factors[sector[i]] + normal() < scale * barrier[i]) loss += severity[i];
    }
    return loss;
  }

  const start = performance.now();
  const losses = Array.from({ length: SCENARIOS }, scenario);
  return {
    name: "the plain loop",
    description:
      "a plain JavaScript loop that draws one normal variate an obligor, since ccruncher-cmd is not on the PATH",
    secondsPerScenario: (performance.now() - start) / 1000 / SCENARIOS,
    losses,
  };
}

const dot = (short, long) => short.reduce((sum, value, i) => sum + value * long[i], 0);

function cholesky(matrix) {
  const root = [];
  for (const [i, entries] of matrix.entries()) {
    const row = [];
    for (let j = 0; j < i; j++) row.push((entries[j] - dot(row, root[j])) / root[j][j]);
    root.push([...row, Math.sqrt(entries[i] - dot(row, row))]);
  }
  return root;
}
