import type { Analysis } from "./analysis.js";
import type { BaselCapital } from "./basel-capital.js";
import { halfWidthOf } from "./confidence.js";

/** Every method's answer to one job. Unlike an `Analysis` it holds timings, so it differs from run to run. */
export interface Comparison {
  formatVersion: 1;
  /** The most exact method that ran, from which distances are taken. */
  reference: Analysis["method"];
  /** The reference comes first. */
  methods: ComparedMethod[];
  /** Regulatory capital for the same book, unless it is among the skipped. */
  basel?: BaselCapital;
  skipped: { method: Analysis["method"] | "basel"; reason: string }[];
}

export interface ComparedMethod {
  method: Analysis["method"];
  seconds: number;
  /** For each level, as shares of the reference's figures; 1 for a figure above a reference of 0. */
  distances: { level: number; valueAtRisk: number; expectedShortfall: number }[];
  analysis: Analysis;
}

export type Trial = Pick<ComparedMethod, "analysis" | "seconds">;

/** Only these solve the model as it stands; the others approximate it. */
const UNBIASED: Analysis["method"][] = ["convolution", "importance-sampling", "monte-carlo"];
/** A result with one of these has an error that its intervals do not show. */
const DOUBTS = ["rounded-losses", "integration-error", "few-tail-scenarios", "unseen-losses"];

export function withDistances(trials: Trial[]): Pick<Comparison, "reference" | "methods"> {
  const best = trials
    .filter(({ analysis }) => UNBIASED.includes(analysis.method))
    .reduce((a, b) => (uncertainty(b.analysis) < uncertainty(a.analysis) ? b : a));
  const methods = [best, ...trials.filter((trial) => trial !== best)].map(({ analysis, seconds }) => {
    const distances = analysis.risk.map(({ level, valueAtRisk, expectedShortfall }, index) => ({
      level,
      valueAtRisk: distance(valueAtRisk, best.analysis.risk[index].valueAtRisk),
      expectedShortfall: distance(expectedShortfall, best.analysis.risk[index].expectedShortfall),
    }));
    return { method: analysis.method, seconds, distances, analysis };
  });
  return { reference: best.analysis.method, methods };
}

function uncertainty({ risk, warnings }: Analysis): number {
  const errors = risk.map(({ expectedShortfall, expectedShortfallInterval: interval }) =>
    interval ? halfWidthOf(interval) / (Math.abs(expectedShortfall) || 1) : 0,
  );
  return Math.max(...errors) + Number(warnings.some(({ code }) => DOUBTS.includes(code)));
}

const distance = (figure: number, reference: number): number =>
  reference === 0 ? Math.sign(figure) : (figure - reference) / Math.abs(reference);
