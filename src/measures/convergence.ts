import type { Totals } from "../model/totals.js";
import type { ConvergencePoint } from "./analysis.js";
import type { Histogram } from "./histogram.js";
import { SimulatedTail } from "./simulated-tail.js";

/** The ES is looked at each time that the run has grown by this factor. */
const GROWTH = 1.4;
/** With fewer replicates, or fewer scenarios in the tail, an interval is too rough to be worth showing. */
const FEWEST_REPLICATES = 4;
const FEWEST_IN_TAIL = 20;

/** The ES at one level, as a histogram fills. */
export class Convergence {
  readonly #points: ConvergencePoint[] = [];
  #due = 0;

  constructor(
    private readonly histogram: Histogram,
    private readonly totals: Totals,
    private readonly level: number,
  ) {}

  /** `tail` is the histogram's as it now is. */
  noteIfDue(tail?: SimulatedTail): void {
    const { scenarios, replicates } = this.histogram;
    if (scenarios < this.#due || replicates < FEWEST_REPLICATES) return;
    this.#due = GROWTH * scenarios;
    tail ??= new SimulatedTail(this.histogram, this.totals);
    if (tail.countAtLevel(this.level) >= FEWEST_IN_TAIL) this.#points.push(this.#pointOf(tail));
  }

  endingIn(tail: SimulatedTail): ConvergencePoint[] {
    return [...this.#points, this.#pointOf(tail)];
  }

  #pointOf(tail: SimulatedTail): ConvergencePoint {
    const { expectedShortfall, expectedShortfallInterval } = tail.risk(this.level);
    return { scenarios: this.histogram.scenarios, expectedShortfall, expectedShortfallInterval };
  }
}
