import { COSTS } from "../../costs.js";
import { concatenated } from "../../measures/concatenated.js";
import type { ContourSetup, TableRows, TailEvents } from "../../wasm/boundary.js";
import { kernelOf, type Kernel } from "../../wasm/kernel.js";
import { DEEPEST_THRESHOLD, rarestOf, TRUNCATED } from "../depths.js";
import { Integral } from "../integration/integral.js";
import { Integrator } from "../integration/integrator.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { isAuto } from "../tables/grid.js";
import type { Tables } from "../tables/tables.js";
import type { Solution } from "./search.js";
import { Series } from "./series.js";

export const FEWEST_TERMS = 128;
const MOST_TERMS = 1 << 16;
/** A book that needs more is quicker to simulate. */
const MOST_AUTO_TERMS = 512;
/** Rows times terms, in a table of transforms. */
const MOST_TABLE_TERMS = 1 << 22;
/** A period is this many times the losses that it serves, which keeps them clear of the next period's ripples. */
const PERIOD_IN_RANGES = 1.5;
/** The echo of the next period is `exp(-damping)` of a figure at most; rounding grows by up to `exp(damping / 1.5)`. */
const DAMPING = 10;
const DEEP_DAMPING = 7;
const DEEP = 1e-9;
/**
 * A state's terms end below this share of the rarest probability, over the number of states. What they leave out has a
 * random phase, and moves an ES by under 1e-6 of itself.
 */
const NEGLIGIBLE = 0.03;
/** The states that a projection leaves out hold at most this share of that probability. */
const SLIGHT = 1e-3;
/** Contributions cost this many transforms. */
const CONTRIBUTIONS_COST = 3;
/** Atoms that are closer than the resolution show in no term. They move a VaR by at most about this share of it. */
const HIDDEN_ATOMS = 0.1;

/** What the book can lose, roughly: `top` is a guess, `bottom` a bound, and `largest` exact or infinite. */
export interface Extent {
  bottom: number;
  top: number;
  largest: number;
}

/** One obligor's mean loss over an event, for each class; and, from tables, the same by half the terms. */
export interface EventLosses {
  integral: Integral;
  halved?: Float64Array;
}

/** All that is known on one contour, and can serve again on a finer rule. */
interface Transforms {
  kernel: Kernel<"inversion">;
  table?: TableRows;
  hiddenStep: number;
  /** On the last rule. */
  last?: Integral;
  /** What interpolating the table to two orders more adds to the sums, on the first rule that it met. */
  correction?: Float64Array;
}

/** Makes the passes over states, and knows what they cost. */
export class Inverter {
  readonly integrator: Integrator;
  /** The probability of the job's highest level. */
  readonly rarest: number;
  readonly #kernel: Kernel<"inversion">;
  readonly #known = new Map<string, Transforms>();
  /** Nanoseconds for all classes, in one state or at one node: whatever the terms, and for each of them. */
  readonly #classesCost: number;
  readonly #termCost: number;

  constructor(
    private readonly problem: Problem,
    readonly tables?: Tables,
  ) {
    const { counts, width } = profileOf(problem);
    this.rarest = rarestOf(problem);
    this.#kernel = kernelOf("inversion", tables?.model() ?? problem.model);
    this.#classesCost = counts.length * COSTS.inversion.outcome * width;
    // A power takes about one and a half products for each binary digit.
    const productsOf = (count: number): number =>
      1 + 1.5 * (31 - Math.clz32(Math.min(count, 0x7fffffff) || 1));
    this.#termCost = counts.reduce(
      (sum, count) => sum + COSTS.inversion.wave * width + COSTS.inversion.product * productsOf(count),
      COSTS.inversion.product,
    );
    this.integrator = new Integrator(problem, {
      nodeCost: this.#stateCost(2 * FEWEST_TERMS),
      tables,
      hasPilot: true,
    });
  }

  /** The most terms, a power of two, for which a pass takes about `nanoseconds` at most. */
  termsWithin(nanoseconds: number): number {
    const { tables, integrator } = this;
    const costOf = (terms: number): number =>
      integrator.nodes * this.#stateCost(terms) +
      COSTS.inversion.reading * terms +
      (tables?.passCost(this.#nodeCost(terms)) ?? 0);
    let terms = isAuto(this.problem) ? MOST_AUTO_TERMS : MOST_TERMS;
    while (terms > 1 && (costOf(terms) > nanoseconds || (tables?.rows ?? 0) * terms > MOST_TABLE_TERMS))
      terms /= 2;
    return terms;
  }

  /** Its `top` is exceeded with about `probability`. */
  async extent(probability: number): Promise<Extent> {
    const { tables } = this;
    const stateCost = tables?.stateCost() ?? this.#classesCost;
    const { sums } = await this.integrator.integrate(this.#kernel.histograms, {}, stateCost);
    const task = { sums, probability, negligible: TRUNCATED * probability };
    const extent = this.problem.runner.engine.run(this.#kernel.extent, task);
    const { gain, largest } = tables?.moments ?? extent;
    return { bottom: 0 - gain, top: extent.top, largest };
  }

  contour(bottom: number, top: number, terms: number): ContourSetup {
    const damping = this.rarest < DEEP ? DEEP_DAMPING : DAMPING;
    return { bottom, top, period: PERIOD_IN_RANGES * (top - bottom), damping, terms };
  }

  async series(contour: ContourSetup): Promise<Series> {
    const { integrator } = this;
    const known = await this.#transforms(contour);
    const cost = this.#stateCost(contour.terms);
    const integral = await integrator.integrate(
      known.kernel.transform,
      this.#task(contour),
      cost,
      known.last,
    );
    known.last = integral;
    return this.#seriesOf(contour, integral, known.hiddenStep);
  }

  /** A series of the present rule with its table interpolated to two orders more, as far as the first states tell. */
  async reinterpolated({ contour, integral, hiddenStep }: Series): Promise<Series> {
    const known = await this.#transforms(contour);
    if (!known.correction) {
      const { transform } = kernelOf("inversion", this.tables!.model(known.table, { extraOrder: 2 }));
      const finer = await this.integrator.integrate(
        transform,
        this.#task(contour),
        2 * this.#stateCost(contour.terms),
      );
      known.correction = finer.sums.map((sum, i) => sum - integral.sums[i]);
    }
    const sums = integral.sums.map((sum, i) => sum + known.correction![i]);
    return this.#seriesOf(contour, new Integral([sums], false), hiddenStep);
  }

  /** See `Integrator.aim`. The widest contour serves every level. */
  async aim({ levels, series }: Solution): Promise<boolean> {
    const { contour } = series.reduce((a, b) => (b.contour.top > a.contour.top ? b : a));
    const lossesAt = (level: number): [number, number] => {
      const { loss, expectedShortfall } = levels.find((reading) => reading.level === level)!;
      return [loss, Math.min(expectedShortfall.value, contour.top)];
    };
    const operation = (await this.#transforms(contour)).kernel.tails;
    const nodeCost = this.#stateCost(contour.terms);
    return this.integrator.aim({ operation, task: this.#task(contour), nodeCost, lossesAt });
  }

  /** Beyond the VaR, and at it: see assembly/analytic/inversion/contributions.ts. */
  async contributions(events: TailEvents): Promise<[above: EventLosses, at: EventLosses]> {
    const { tables, integrator } = this;
    const { contour } = events;
    const cost = CONTRIBUTIONS_COST * this.#stateCost(contour.terms);
    const both = (of: (event: number) => EventLosses): [EventLosses, EventLosses] => [of(0), of(1)];
    if (!tables) {
      const whole = await integrator.integrate(this.#kernel.contributions, { events }, cost);
      return both((event) => ({ integral: whole.map((sums) => sums.filter((_, at) => at % 2 === event)) }));
    }
    const { kernel, table } = await this.#transforms(contour);
    // At one loss, a ripple of the series could pass through 0.
    const losses = Float64Array.of(events.crossing, events.loss - contour.period / contour.terms);
    const groups = tables.groups(2 * contour.terms);
    const { parts, isRandom } = await integrator.project(
      kernel.projection,
      {
        ...this.#task(contour),
        losses,
        slight: events.isAllTail ? 0 : (SLIGHT * this.rarest) / integrator.nodes,
      },
      cost,
      groups,
    );
    const projections = concatenated(Float64Array, parts);
    const task = { grid: tables.grid, events, transforms: table!.values, projections };
    const passCost = tables.passCost(CONTRIBUTIONS_COST * this.#nodeCost(contour.terms));
    const columns = await tables.passes.byClass("transformContributions", task, passCost);
    return both((event) => {
      const own = columns.filter((_, column) => column % 2 === event);
      return { integral: new Integral(own.slice(0, -1), isRandom), halved: own.at(-1) };
    });
  }

  /** For a book in tables. */
  async tableOf(contour: ContourSetup): Promise<TableRows> {
    return (await this.#transforms(contour)).table!;
  }

  async #transforms(contour: ContourSetup): Promise<Transforms> {
    const key = JSON.stringify(contour);
    if (!this.#known.has(key)) this.#known.set(key, await this.#tabulate(contour));
    return this.#known.get(key)!;
  }

  async #tabulate(contour: ContourSetup): Promise<Transforms> {
    const { tables, problem } = this;
    let hiddenStep = (HIDDEN_ATOMS * contour.period) / contour.terms;
    if (!tables) return { kernel: this.#kernel, hiddenStep };
    const table = await tables.transforms(contour, this.#nodeCost(contour.terms));
    // Halfway to the lowest level, since the tail of a lumpy book owes little to the factors.
    const { radii, highestIndex } = profileOf(problem);
    // Any of the obligors give a bound for all, so one shard will do.
    const task = { contour, index: highestIndex - radii[0] / 2 };
    await tables.passes.map("hiddenStep", [task], 0, ({ step }) => (hiddenStep = step), 1);
    return { kernel: kernelOf("inversion", tables.model(table)), table, hiddenStep };
  }

  #task(contour: ContourSetup): { contour: ContourSetup; negligible: number } {
    const least = this.problem.job.thresholds.length > 0 ? DEEPEST_THRESHOLD : 1;
    return { contour, negligible: (NEGLIGIBLE * least * this.rarest) / this.integrator.nodes };
  }

  #seriesOf(contour: ContourSetup, integral: Integral, hiddenStep: number): Series {
    return new Series(this.problem.runner.engine, this.#kernel, contour, integral, hiddenStep);
  }

  #stateCost(terms: number): number {
    return this.tables?.stateCost(2 * terms) ?? this.#classesCost + terms * this.#termCost;
  }

  /** In a large book, few classes are too large for the series in cumulants. */
  #nodeCost(terms: number): number {
    const classes = profileOf(this.problem).counts.length;
    const exponentials = this.tables!.grid.sectors * COSTS.inversion.exponential;
    return this.#classesCost + terms * (exponentials + this.#termCost * Math.min((4 * terms) / classes, 1));
  }
}
