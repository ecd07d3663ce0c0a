import type { TailPoint } from "../../measures/analysis.js";
import { around } from "../../measures/confidence.js";
import type { RiskEstimate } from "../../measures/estimate.js";
import { justAbove } from "../../measures/rounding.js";
import type { TailEstimate } from "../integration/deviation.js";
import type { Figure } from "../integration/integral.js";
import { Integrator } from "../integration/integrator.js";
import type { Problem } from "../method.js";
import { MOST_INTERPOLATION, TooCoarse } from "../too-coarse.js";
import { Curve, negligibleOf, type TailKernel } from "./curve.js";
import { ATOM_WIDTH, Quantile } from "./quantile.js";

const CURVE_POINTS = 48;
/** The curve runs from this probability to this share of the rarest that is asked for. */
const CURVE_START = 0.995;
const CURVE_END = 1 / 25;
/** Each pass narrows a bracket at least five times. */
const MOST_PASSES = 60;
const USUAL_PASSES = 4;
const USUAL_LOSSES = 150;

/** The least probability that a job needs. A threshold may lie far beyond every level. */
export const leastProbabilityOf = ({ job }: Problem, levels = job.levels): number =>
  (1 - Math.max(...levels)) * (job.thresholds.length > 0 ? 1e-4 : 1);

/** The VaRs, shortfalls and curve of a kernel, in few passes over the states with many losses in each. */
export class QuantileSearch {
  readonly integrator: Integrator;
  curve: Curve;
  readonly #thresholds: number[];
  readonly #unit: number;
  #plotted: number[] = [];

  constructor(
    private readonly problem: Problem,
    readonly source: TailKernel,
    standardDeviation: number,
  ) {
    const { job, totals } = problem;
    const nodeCost = USUAL_PASSES * source.stateCost + USUAL_LOSSES * source.lossCost;
    this.integrator = new Integrator(problem, { nodeCost, tables: source.tables, hasPilot: true });
    this.curve = new Curve(this.integrator, source);
    this.#thresholds = job.thresholds.map((loss) => justAbove(loss) - totals.certainLoss);
    this.#unit = standardDeviation || totals.exposure || 1;
  }

  /** Finds the VaR at each of `levels`, which hold the job's, on the first rule. */
  async locate(levels: number[]): Promise<void> {
    const rarest = (1 - Math.max(...levels)) * CURVE_END;
    await this.curve.add(this.#firstLosses(rarest));
    // A bound can lie further out than any true tail.
    for (let pass = 0; !this.curve.bracket(rarest)[1] && pass < MOST_PASSES; pass++)
      await this.curve.add(this.quantile(1 - rarest).trials);
    this.#plotted = this.#plot(rarest);
    await this.#settle(
      levels,
      levels.flatMap((level) => this.quantile(level).trials),
    );
  }

  /** Finds them again on finer rules, until one is fine enough. */
  async refine(levels: number[]): Promise<void> {
    const { integrator } = this;
    const shortfalls = () => this.problem.job.levels.map((level) => this.shortfall(level));
    const probabilities = () =>
      integrator.isFocused ? this.#thresholds.map((loss) => this.curve.at(loss).tail) : [];
    const pilot = () => ({
      operation: this.source.tails,
      task: { negligible: negligibleOf(this.source, integrator) },
      nodeCost: this.source.stateCost,
      lossesAt: (level: number): [number, number] => [
        this.quantile(level).loss,
        this.shortfall(level).value - this.problem.totals.certainLoss,
      ],
    });
    const slack = await this.#tablesError(levels);
    while ((await integrator.aim(pilot())) || integrator.refine(shortfalls(), probabilities())) {
      const neighbours = levels.flatMap((level) => this.#neighbours(level));
      this.curve = new Curve(integrator, this.source, slack);
      await this.#settle(levels, neighbours);
    }
  }

  quantile(level: number): Quantile {
    return new Quantile(this.curve, 1 - level, this.#unit);
  }

  /** With the certain loss. The loss at which the excess is taken has only a second-order effect. */
  shortfall(level: number): Figure {
    const { loss, bracket } = this.quantile(level);
    const { excess, tail, loss: above } = bracket[1];
    const beyond = excess.value + (above - loss) * tail.value;
    return {
      value: this.problem.totals.certainLoss + loss + beyond / (1 - level),
      error: excess.error / (1 - level),
    };
  }

  estimate(shortfallAt = (level: number) => this.shortfall(level)): TailEstimate {
    const { job, totals } = this.problem;
    let ceiling = 1;
    const distribution = this.#plotted
      .map((loss) => {
        const point = this.#tailPoint(loss, totals.certainLoss + loss, ceiling);
        ceiling = point.probability;
        return point;
      })
      .filter(({ loss }, index, all) => index === 0 || loss > all[index - 1].loss);
    return {
      risk: job.levels.map((level) => this.#risk(level, shortfallAt(level))),
      tail: job.thresholds.map((loss, index) => this.#tailPoint(this.#thresholds[index], loss, 1)),
      distribution,
      warnings: [...this.integrator.warnings],
    };
  }

  /**
   * Twice the greatest change at a level or a threshold when the first states are taken from finer tables. Quadrature
   * has no intervals to put it in, so it must also be slight.
   */
  async #tablesError(levels: number[]): Promise<{ tail: number; excess: number } | undefined> {
    const { finerTails, rarest } = this.source;
    if (!finerTails) return undefined;
    const finer = new Curve(this.integrator, { ...this.source, tails: finerTails });
    const edges = levels.map((level) => this.quantile(level).bracket[1].loss);
    const losses = [...edges, ...this.#thresholds.filter((loss) => this.curve.at(loss).tail.value > rarest)];
    await finer.add(losses);
    const shareOf = (part: "tail" | "excess", among: number[]): number =>
      2 *
      Math.max(
        ...among.map(
          (loss) => Math.abs(finer.at(loss)[part].value / this.curve.at(loss)[part].value - 1) || 0,
        ),
      );
    const excess = shareOf("excess", edges);
    const most = MOST_INTERPOLATION * this.problem.job.tolerance;
    const isSlight = (level: number, place: number): boolean =>
      excess * this.curve.at(edges[place]).excess.value <=
      most * (1 - level) * Math.abs(this.shortfall(level).value);
    if (!levels.every(isSlight)) throw new TooCoarse();
    return { tail: shareOf("tail", losses), excess };
  }

  /** Losses ever further from the mean, out to where Chebyshev's inequality leaves no more than `probability`. */
  #firstLosses(probability: number): number[] {
    const mean = this.problem.totals.expectedLoss - this.problem.totals.certainLoss;
    const losses = [-0.5 * ATOM_WIDTH * this.#unit, 0, mean];
    for (const distance of [0.3, 0.6, 1, 2, 4, 16]) losses.push(mean - distance * this.#unit);
    for (let distance = 0.25; distance * distance * probability < 2; distance *= 1.4)
      losses.push(mean + distance * this.#unit);
    return losses;
  }

  #plot(probability: number): number[] {
    const [low, high] = this.curve.bracket(probability);
    const start = this.curve.lossAt(CURVE_START);
    const first = Math.abs(start) <= ATOM_WIDTH * this.#unit ? 0 : start;
    const last = this.curve.lossAt(probability);
    if (last <= first) return [first];
    const losses = Array.from(
      { length: CURVE_POINTS },
      (_, i) => first + ((last - first) * i) / (CURVE_POINTS - 1),
    );
    // Interpolation across a cliff falls short, so the curve closes with a loss that is known to be far enough.
    return [...losses, (high ?? low)!.loss];
  }

  async #settle(levels: number[], firstTrials: number[]): Promise<void> {
    let losses = [...firstTrials, ...this.#plotted, ...this.#thresholds];
    for (let pass = 0; losses.length > 0 && pass < MOST_PASSES; pass++) {
      await this.curve.add(losses);
      losses = levels.flatMap((level) => this.quantile(level).trials);
    }
  }

  /** Where a finer rule is likely to put a VaR. */
  #neighbours(level: number): number[] {
    const { loss, bracket } = this.quantile(level);
    const near = Array.from({ length: 21 }, (_, i) => loss * (1 + 7e-4 * (i - 10)));
    return [...bracket.map((point) => point.loss), ...near];
  }

  #risk(level: number, shortfall: Figure): RiskEstimate {
    const { certainLoss } = this.problem.totals;
    const { loss, bracket, probability, isAtom } = this.quantile(level);
    const valueAtRisk = certainLoss + loss;
    const expectedShortfall = Math.max(shortfall.value, valueAtRisk);
    if (!this.integrator.isRandom) return { level, valueAtRisk, expectedShortfall };
    const [below, above] = bracket.map(({ tail }) => tail);
    const holdsBelow = isAtom && below.value - below.error > probability;
    const holdsAbove = isAtom && above.value + above.error <= probability;
    const least = holdsBelow ? loss : Math.min(this.curve.lossAt(probability + below.error), loss);
    const most = holdsAbove ? loss : Math.max(this.curve.lossAt(probability - above.error), loss);
    return {
      level,
      valueAtRisk,
      valueAtRiskInterval: [certainLoss + least, certainLoss + most],
      expectedShortfall,
      expectedShortfallInterval: around(expectedShortfall, shortfall.error),
    };
  }

  #tailPoint(at: number, loss: number, ceiling: number): TailPoint {
    const { value, error } = this.curve.at(at).tail;
    const probability = Math.min(value, ceiling);
    return {
      loss,
      probability,
      ...(this.integrator.isRandom && { probabilityInterval: around(probability, error, 0, 1) }),
    };
  }
}
