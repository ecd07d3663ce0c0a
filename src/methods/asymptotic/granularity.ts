import type { Warning } from "../../job/warning.js";
import type { Book } from "../../model/book.js";
import type { Findings } from "./findings.js";

/** Warn when single names would add more than this share of the VaR. */
const NOTABLE_GAP = 0.018;

/**
 * Defaults of size `w` and variance `v` move an exponential tail with mean excess `e` up by `v / (2 e)` times
 * `1 + x / 3 + x^2 / 12 + ...`, where `x = w / e`. Where the factors give the tail no excess, it has a normal tail's.
 */
export function granularityWarnings(book: Book, { risk, idiosyncraticVariances }: Findings): Warning[] {
  const size = typicalDefault(book);
  const poor = risk.filter(({ valueAtRisk, expectedShortfall }, index) => {
    const variance = idiosyncraticVariances[index];
    if (variance === 0) return false;
    const excess = Math.max(expectedShortfall - valueAtRisk, Math.sqrt(variance) / 6);
    const x = size / excess;
    return (variance / (2 * excess)) * (1 + x / 3 + (x * x) / 12) > NOTABLE_GAP * Math.abs(valueAtRisk);
  });
  if (poor.length === 0) return [];
  const levels = poor.map(({ level }) => level).join(", ");
  const message = `The book is far from infinitely granular: at level ${levels}, the risk of single names, which asymptotic leaves out, is likely to move VaR or ES by more than 2%. Use importance-sampling.`;
  return [{ code: "not-granular", message }];
}

/** The mean loss on default, weighted by each name's own variance. */
function typicalDefault({ rows, names }: Book): number {
  const losses = new Float64Array(names.pd.length);
  rows.name.forEach((name, row) => (losses[name] += rows.ead[row] * rows.lgd[row]));
  let [sum, weights] = [0, 0];
  losses.forEach((loss, name) => {
    const dispersion = names.mostDefaults ? 1 : 1 - names.pd[name];
    const weight = names.count[name] * names.pd[name] * dispersion * loss * loss;
    sum += weight * loss;
    weights += weight;
  });
  return weights > 0 ? sum / weights : 0;
}
