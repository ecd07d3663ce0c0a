// The tails of two books that were read from the same scenarios, and how they differ.
import { F64s, f64s } from "../bridge/arrays";
import { Difference, FigureList, JOINT_ERRORS, TailSample } from "./differences";
import { SortedSample } from "./sample";
import { TailEstimate } from "./tail-estimate";

/** `losses` are those of the later book. */
export interface PairedSample extends TailSample {
  earlierLosses: F64s;
  /** About the most by which one default can tell the books apart. It allows for defaults that were never drawn. */
  largestChange: f64;
}

export interface PairedTails {
  /** VaR and ES, each followed by the ends of its interval: of the earlier book, the later, and the later less the earlier. */
  figures: F64s;
  /** For each book: its VaR as a simulated loss, the share of that loss's scenarios that is in the tail, and the ends of the band. */
  cuts: F64s;
  effectiveCounts: F64s;
  /** 1 if either VaR is next to an atom or a gap. */
  isStepped: i32;
}

export const CUT_FIELDS = 4;

/** A book's figures depend on its own losses alone, so the differences along a chain of books add up. */
export function pairedTails(input: PairedSample): PairedTails {
  const later = input.losses;
  const earlier = input.earlierLosses;
  const difference = new Difference(input.mass, input.foldCount, input.confidence, 1, false);
  const figures = new FigureList(6);
  const cuts = f64s(2 * CUT_FIELDS);
  const effectiveCounts = f64s(2);
  for (let side = 0; side < 2; side++) {
    const estimate = side == 0 ? difference.other : difference.book;
    input.losses = side == 0 ? earlier : later;
    const sample = new SortedSample(input, Infinity);
    estimate.read(sample, JOINT_ERRORS);
    figures.pushRisk(estimate, input.confidence, valueAtRiskOf(estimate));
    effectiveCounts[side] = estimate.effectiveCount;
    cuts[CUT_FIELDS * side] = estimate.level.loss;
    cuts[CUT_FIELDS * side + 1] = shareInTail(sample, estimate);
    cuts[CUT_FIELDS * side + 2] = estimate.outer.loss;
    cuts[CUT_FIELDS * side + 3] = estimate.inner.loss;
  }

  const book = difference.book;
  const other = difference.other;
  let inTail = 0.0;
  let inBand = 0.0;
  for (let s = 0; s < later.length; s++) {
    const isInNeither = later[s] < book.outer.loss && earlier[s] < other.outer.loss;
    if (isInNeither || abs(later[s] - earlier[s]) <= 1e-12 * abs(later[s])) continue;
    inTail++;
    inBand += f64(later[s] <= book.inner.loss || earlier[s] <= other.inner.loss);
  }
  difference.pushValueAtRisk(-input.largestChange, input.largestChange, inBand);
  difference.pushShortfall(-input.largestChange, input.largestChange, inTail);
  const found = difference.figures.values;
  figures.push(valueAtRiskOf(book) - valueAtRiskOf(other), found[1], found[2]);
  figures.push(found[3], found[4], found[5]);
  return {
    figures: figures.values,
    cuts,
    effectiveCounts,
    isStepped: i32(book.isStepped || other.isStepped),
  };
}

/** The mean over the band, where that stands for the VaR. */
function valueAtRiskOf(estimate: TailEstimate): f64 {
  const mean = estimate.bandMean;
  return estimate.isStepped || mean < estimate.low || mean > estimate.high ? estimate.level.loss : mean;
}

function shareInTail(sample: SortedSample, estimate: TailEstimate): f64 {
  const valueAtRisk = estimate.level.loss;
  let above = 0.0;
  let at = 0.0;
  for (let s = 0; s < sample.losses.length; s++) {
    if (sample.losses[s] > valueAtRisk) above += sample.weights[s];
    else if (sample.losses[s] == valueAtRisk) at += sample.weights[s];
  }
  return (estimate.mass - above) / at;
}
