import type { Warning } from "../job/warning.js";
import type { Totals } from "../model/totals.js";
import type { Analysis, Risk } from "./analysis.js";
import { contributionRows, type Groups } from "./contributions.js";
import type { Estimate, RiskEstimate } from "./estimate.js";

/** What a result takes from the job and the book, whatever the method. */
export interface Known {
  totals: Totals;
  warnings: Warning[];
  contributions?: { level: number; groups: Groups };
}

export function assemble(method: Analysis["method"], estimate: Estimate, known: Known): Analysis {
  const { scenarios, lossUnit, standardDeviation, standardDeviationInterval, shares } = estimate;
  const { exposure, expectedLoss } = known.totals;
  const deviation = { standardDeviation, ...(standardDeviationInterval && { standardDeviationInterval }) };
  let contributions: Analysis["contributions"];
  if (known.contributions && shares) {
    const { level, groups } = known.contributions;
    const risk = estimate.risk.find((entry) => entry.level === level)!;
    contributions = {
      level,
      by: groups.by,
      rows: contributionRows(groups, shares, { ...risk, ...deviation }),
    };
  }
  return {
    formatVersion: 1,
    method,
    ...(scenarios !== undefined && { scenarios }),
    ...(lossUnit !== undefined && { lossUnit }),
    exposure,
    expectedLoss,
    ...deviation,
    risk: estimate.risk.map((risk) => withCapital(risk, expectedLoss)),
    tail: estimate.tail,
    distribution: estimate.distribution,
    ...(contributions && { contributions }),
    warnings: [...known.warnings, ...estimate.warnings],
  };
}

function withCapital(risk: RiskEstimate, expectedLoss: number): Risk {
  const interval = risk.valueAtRiskInterval;
  return {
    ...risk,
    economicCapital: risk.valueAtRisk - expectedLoss,
    ...(interval && { economicCapitalInterval: [interval[0] - expectedLoss, interval[1] - expectedLoss] }),
  };
}
