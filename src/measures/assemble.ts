import type { Warning } from "../job/warning.js";
import type { Totals } from "../model/totals.js";
import type { Analysis, Contribution, Interval, Risk } from "./analysis.js";
import { around } from "./confidence.js";
import { contributionRows } from "./contributions.js";
import type { Estimate, RiskEstimate, SimulatedMean } from "./estimate.js";
import { groupingsOf, reported, type Groups } from "./groups.js";
import { mapRows, type StreamedAnalysis, type StreamedContributions } from "./streamed.js";

/** What a result takes from the job and the book, whatever the method. */
export interface Known {
  totals: Totals;
  warnings: Warning[];
  contributions?: { level: number; groups: Groups };
}

export async function assemble(
  method: Analysis["method"],
  estimate: Estimate,
  known: Known,
  pause: () => Promise<void>,
): Promise<StreamedAnalysis> {
  const { scenarios, lossUnit, standardDeviation, standardDeviationInterval, rawContributions } = estimate;
  const { exposure } = known.totals;
  const simulated = estimate.expectedLoss;
  const expectedLoss = simulated?.value ?? known.totals.expectedLoss;
  const deviation = { standardDeviation, ...(standardDeviationInterval && { standardDeviationInterval }) };
  const breakdowns: StreamedContributions[] = [];
  if (known.contributions && rawContributions) {
    const { level, groups } = known.contributions;
    const figures = { ...estimate.risk.find((entry) => entry.level === level)!, ...deviation };
    const means = simulated && { ...simulated, byGroup: reported(groups, simulated.byGroup) };
    let start = 0;
    for (const grouping of groupingsOf(groups)) {
      const rows = await contributionRows(grouping, start, rawContributions, figures, pause);
      breakdowns.push({
        level,
        by: grouping.by,
        rows: means ? withMeans(rows, means, grouping, start) : rows,
      });
      start += grouping.ids.length;
    }
  }
  const [contributions] = breakdowns;
  return {
    formatVersion: 1,
    method,
    ...(scenarios !== undefined && { scenarios }),
    ...(lossUnit !== undefined && { lossUnit }),
    exposure,
    expectedLoss,
    ...(simulated && { expectedLossInterval: simulated.interval }),
    ...deviation,
    risk: estimate.risk.map((risk) => withCapital(risk, expectedLoss, simulated?.interval)),
    tail: estimate.tail,
    distribution: estimate.distribution,
    ...(estimate.convergence && { convergence: estimate.convergence }),
    ...(contributions && { contributions }),
    ...(contributions && known.contributions!.groups.breakdowns && { breakdowns }),
    warnings: [...known.warnings, ...estimate.warnings],
  };
}

function withMeans(
  rows: Iterable<Contribution>,
  { byGroup, halfWidths }: SimulatedMean,
  { totals }: Groups,
  start: number,
): Iterable<Contribution> {
  return mapRows(rows, ({ id, exposure, ...figures }, group) => {
    const expectedLoss = byGroup[start + group];
    const expectedLossInterval = around(
      expectedLoss,
      halfWidths[start + group],
      totals.leastLoss[group],
      totals.largestLoss[group],
    );
    return Object.assign({ id, exposure, expectedLoss, expectedLossInterval }, figures, { expectedLoss });
  });
}

/** A simulated expected loss comes from a run of its own, so its error and the VaR's add in squares. */
function withCapital(risk: RiskEstimate, expectedLoss: number, meanInterval?: Interval): Risk {
  const interval = risk.valueAtRiskInterval;
  const economicCapital = risk.valueAtRisk - expectedLoss;
  const end = (ends: Interval, side: 0 | 1): number => {
    if (!meanInterval) return ends[side] - expectedLoss;
    const [own, mean] = [ends[side] - risk.valueAtRisk, meanInterval[1 - side] - expectedLoss];
    return economicCapital + (2 * side - 1) * Math.sqrt(own * own + mean * mean);
  };
  return {
    ...risk,
    economicCapital,
    ...(interval && { economicCapitalInterval: [end(interval, 0), end(interval, 1)] }),
  };
}
