// Small rated books, and their exact figures by listing every joint outcome. All figures are invented.
import { normalCdf, normalQuantile } from "./normal.js";
import type { Node } from "./quadrature.js";

export const ratings = ["A", "B", "C", "D"];
export const matrix = [
  [0.9, 0.08, 0.02, 0],
  [0.1, 0.8, 0.07, 0.03],
  [0.02, 0.18, 0.68, 0.12],
];
export const values = { A: 1, B: 0.9, C: 0.7 };
export const migration = { ratings, matrix, values };

/** Under the Gaussian copula, the probability given the index of what has `chance` over all states. */
export const given = (chance: number, rho: number) => {
  const threshold = normalQuantile(chance > 1 - 1e-14 ? 1 : chance);
  return (index: number) =>
    Number.isFinite(threshold)
      ? normalCdf((threshold - Math.sqrt(rho) * index) / Math.sqrt(1 - rho))
      : Number(threshold > 0);
};

/** A row of a matrix, given the index. */
export function rowGiven(row: number[], rho: number): (index: number) => number[] {
  const atOrBelow = row.map((_, to) =>
    given(
      row.slice(to).reduce((a, b) => a + b),
      rho,
    ),
  );
  return (index) => {
    const cumulative = atOrBelow.map((chance) => chance(index));
    return cumulative.map((chance, to) => chance - (cumulative[to + 1] ?? 0));
  };
}

export interface Obligor {
  /** By outcome, what each row that it has a part in loses. */
  losses: Record<string, number>[];
  chances: (state: number[]) => number[];
}

export function enumerate(obligors: Obligor[], nodes: Node[], level: number) {
  const joint = obligors.reduce(
    (all, { losses }) => all.flatMap((some) => losses.map((own) => [...some, own])),
    [[]],
  );
  const masses = new Float64Array(joint.length);
  for (const { state, weight } of nodes) {
    let product = [weight];
    for (const obligor of obligors) {
      const chances = obligor.chances(state);
      product = product.flatMap((mass) => chances.map((chance) => mass * chance));
    }
    product.forEach((mass, at) => (masses[at] += mass));
  }
  const ofRow = (id: string) => joint.map((parts) => parts.reduce((sum, part) => sum + (part[id] ?? 0), 0));
  const ids = [...new Set(obligors.flatMap(({ losses }) => losses.flatMap(Object.keys)))];
  const byRow = ids.map(ofRow);
  const totals = joint.map((_, at) => Math.round(1e9 * byRow.reduce((sum, row) => sum + row[at], 0)) / 1e9);
  const mean = (of: (at: number) => number) => masses.reduce((sum, mass, at) => sum + mass * of(at), 0);
  const above = (loss: number) => mean((at) => Number(totals[at] > loss));
  const valueAtRisk = [...new Set(totals)].sort((a, b) => a - b).find((loss) => above(loss) <= 1 - level);
  const atom = mean((at) => Number(totals[at] === valueAtRisk));
  const expected = mean((at) => totals[at]);
  const deviation = Math.sqrt(mean((at) => (totals[at] - expected) ** 2));
  const figuresOf = (losses: number[]) => {
    const atVar = mean((at) => losses[at] * Number(totals[at] === valueAtRisk)) / atom;
    const beyond = mean((at) => losses[at] * Number(totals[at] > valueAtRisk));
    return {
      expectedLoss: mean((at) => losses[at]),
      standardDeviation: mean((at) => losses[at] * (totals[at] - expected)) / deviation,
      valueAtRisk: atVar,
      expectedShortfall: (beyond + atVar * (1 - level - above(valueAtRisk))) / (1 - level),
    };
  };
  return {
    ...figuresOf(totals),
    rows: Object.fromEntries(ids.map((id, row) => [id, figuresOf(byRow[row])])),
  };
}
