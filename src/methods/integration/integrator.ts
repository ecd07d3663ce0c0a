import { ALLOWANCES, COSTS } from "../../costs.js";
import type { Warning } from "../../job/warning.js";
import { significant } from "../../job/wording.js";
import { addScaled } from "../../model/add-scaled.js";
import type { IntegralSums, IntegrationTask, Shifts } from "../../wasm/boundary.js";
import type { Operation } from "../../wasm/kernel.js";
import { DEEPEST_THRESHOLD, rarestOf } from "../depths.js";
import type { Problem } from "../method.js";
import { isAuto } from "../tables/grid.js";
import type { Tables } from "../tables/tables.js";
import { Integral, type Figure } from "./integral.js";
import { aimedShifts, type Pilot } from "./pilot.js";
import { profileOf } from "./quadrature-profile.js";
import {
  contributionGrowth,
  guessedShifts,
  pilotGrowths,
  quadrature,
  quasiRandom,
  type Placement,
  type Rule,
} from "./rules.js";

/** What the choice of a rule needs to know of a method's integrand. */
export interface Integrand {
  /** Nanoseconds for one state, over all the passes that the method makes. */
  nodeCost: number;
  /** The integrand jumps with the state, so a grid over several factors would converge slowly. */
  jumps?: boolean;
  /** The integrand moves no quicker than one name's PD, however granular the book. Such a rule is never refined. */
  isSmooth?: boolean;
  /** The tables that it reads in place of the book. */
  tables?: Tables;
  /** Quasi-random nodes begin at this many times their usual number, and have these shifts in place of the tail's. */
  growth?: number;
  shifts?: Shifts;
  /** The method will call `aim`, so its first nodes are only a pilot. */
  hasPilot?: boolean;
}

const MOST_NODES = 1 << 22;
const MOST_TASKS_A_PART = 512;
/** However costly a state, a rule may have this many. */
const GRANTED_NODES = 2048;
/** A line with breaks, and a rule that is still too coarse for the book, are made at most this many times finer. */
const MOST_GROWTH = { withBreaks: 64, unresolved: 16 };
/** A loss on default that moves this many of its own deviations in a unit of the state as good as jumps. */
const JUMPING_LGD = 8;
/** Quadrature is refined until half its nodes give each ES this nearly. All of them then do far better. */
const HALF_RULE_ERROR = 1e-3;

const worstError = (figures: Figure[]): number =>
  Math.max(0, ...figures.map(({ value, error }) => (error > 0 ? error / Math.abs(value) : 0)));

/** Integrates kernels over the systematic state: by quadrature for a few factors, on quasi-random nodes for many. */
export class Integrator {
  /** Set once a rule that is not good enough can grow no more. */
  readonly warnings: Warning[] = [];
  readonly #problem: Problem;
  readonly #nodeCost: number;
  readonly #integrand: Integrand;
  #rule: Rule;
  #placement: Placement;
  #growth = 1;
  #passes = 0;

  constructor(problem: Problem, integrand: Integrand) {
    const {
      nodeCost,
      jumps = false,
      isSmooth = false,
      tables,
      hasPilot = false,
      growth = hasPilot ? pilotGrowths(problem, tables?.edge).pilot : 1,
      shifts,
    } = (this.#integrand = integrand);
    const { dimension, lgdSharpnesses } = profileOf(problem);
    this.#problem = problem;
    this.#nodeCost = this.#withOverheads(nodeCost);
    const isRough = jumps || (!isSmooth && Math.max(...lgdSharpnesses) > JUMPING_LGD);
    // `auto` promises intervals, which only quasi-random nodes give.
    const needsRandom = (isRough && dimension > 1) || (tables && isAuto(problem));
    const grid = needsRandom ? undefined : quadrature(problem, 1, this.#mostNodes, isSmooth);
    const isQuick =
      grid && grid.nodes * this.#nodeCost <= (dimension <= 2 ? Infinity : ALLOWANCES.integration.grid);
    const edge = tables?.edge;
    this.#placement = { edge, shifts: shifts ?? guessedShifts(problem, edge), isAimed: shifts !== undefined };
    this.#rule =
      grid && (dimension === 1 || (isQuick && grid.isResolved))
        ? grid
        : quasiRandom(problem, this.#placement, growth);
    if (this.#rule.isRandom) this.#growth = growth;
  }

  get nodes(): number {
    return this.#rule.nodes;
  }

  /** Whether the nodes are quasi-random, so that figures have intervals. */
  get isRandom(): boolean {
    return this.#rule.isRandom;
  }

  /** Whether the rule is quadrature that is as fine as the book asks. */
  get isExact(): boolean {
    return !this.#rule.isRandom && this.#rule.isResolved;
  }

  /** Whether the nodes are concentrated at the levels, so that they may be too few for a threshold. */
  get isFocused(): boolean {
    return Boolean(this.#rule.isFocused);
  }

  /** Nanoseconds for a pass in which the method spends `nodeCost` on each state. */
  costOf(nodeCost: number): number {
    return this.nodes * this.#withOverheads(nodeCost);
  }

  /**
   * One pass over the nodes, for an operation of a kernel that extends `Integrand`. `nodeCost` is this pass's, in
   * nanoseconds. The quasi-random nodes of an `earlier` integral of the same task begin each replicate, and are not
   * visited again.
   */
  async integrate<Task extends object>(
    operation: Operation<NoInfer<Task> & IntegrationTask, IntegralSums>,
    task: Task,
    nodeCost: number,
    earlier?: Integral,
  ): Promise<Integral> {
    const rule = this.#rule;
    const { size, isRandom, shifts } = rule;
    const known = shifts && earlier?.rule?.shifts === shifts ? earlier.rule.size : 0;
    if (earlier && known === size) return earlier;
    const byPart = await this.#pass(operation, task, nodeCost, known);
    if (earlier && known > 0)
      byPart.forEach((sums, part) => addScaled(sums, known / size, earlier.parts[part]));
    return new Integral(byPart, isRandom, rule);
  }

  /**
   * The last pass, for a projection onto tables. It has enough nodes for contributions, and so many sums that it has at
   * most `groups` parts.
   */
  async project<Task extends object>(
    operation: Operation<NoInfer<Task> & IntegrationTask, IntegralSums>,
    task: Task,
    nodeCost: number,
    groups: number,
  ): Promise<Pick<Integral, "parts" | "isRandom">> {
    const { isRandom } = this.#rule;
    const growth = Math.max(this.#growth, contributionGrowth(this.#problem, this.#placement.edge));
    if (isRandom) this.#rule = quasiRandom(this.#problem, this.#placement, (this.#growth = growth), groups);
    return { parts: await this.#pass(operation, task, nodeCost, 0, { isWide: true }), isRandom };
  }

  async #pass<Task extends object>(
    operation: Operation<NoInfer<Task> & IntegrationTask, IntegralSums>,
    task: Task,
    nodeCost: number,
    start: number,
    { isWide = false } = {},
  ): Promise<Float64Array[]> {
    const { runner } = this.#problem;
    const { setup: rule, parts, size } = this.#rule;
    const cost = (this.costOf(nodeCost) * (size - start)) / size;
    const length = Math.ceil(
      (size - start) / Math.min(Math.ceil(cost / parts / ALLOWANCES.integration.task), MOST_TASKS_A_PART),
    );
    // A pass over tables can take less time than sending a task for each part would.
    const isShort = this.#integrand.tables && !isWide && cost <= ALLOWANCES.integration.task;
    const together = isShort ? parts : 1;
    const tasks: (Task & IntegrationTask)[] = [];
    for (let part = 0; part < parts; part += together) {
      for (let from = start; from < size; from += length) {
        const to = Math.min(from + length, size);
        tasks.push({ ...task, nodes: { rule, part, parts: together, from, to, isByNode: false } });
      }
    }
    const byPart: Float64Array[] = [];
    const pass = this.#passes++;
    await runner.map(operation, tasks, cost, ({ sums }, index) => {
      const { part } = tasks[index].nodes;
      const width = sums.length / together;
      for (let i = 0; i < together; i++) {
        const own = sums.subarray(i * width, (i + 1) * width);
        if (byPart[part + i]) addScaled(byPart[part + i], 1, own);
        else byPart[part + i] = own;
      }
      // How many passes will follow is not known.
      const passes = pass + (index + 1) / tasks.length;
      runner.report({ stage: "integrating", fraction: passes / (passes + 2) });
    });
    return byPart;
  }

  /**
   * For a book in tables, the first quasi-random nodes are only a pilot. This fits the shifts to the tail that they
   * show, once, and returns true. The method should then integrate again.
   */
  async aim<Task extends object>(pilot: Pilot<Task>): Promise<boolean> {
    if (!this.#integrand.tables || !this.#rule.shifts || this.#placement.isAimed) return false;
    const shifts = await aimedShifts(this.#problem, this.#rule, pilot, this.costOf(pilot.nodeCost));
    this.#placement = { ...this.#placement, shifts, isAimed: true };
    this.#rule = quasiRandom(
      this.#problem,
      this.#placement,
      (this.#growth = pilotGrowths(this.#problem, this.#placement.edge).aimed),
    );
    return true;
  }

  /**
   * Judges the rule by the ES figures and the probabilities at thresholds that it gave. If they are not good enough and
   * a finer rule can be afforded, moves to that one and returns true: the method should then integrate again.
   */
  refine(shortfalls: Figure[], probabilities: Figure[] = []): boolean {
    const { isRandom, isResolved, nodes } = this.#rule;
    const least = DEEPEST_THRESHOLD * rarestOf(this.#problem);
    const worst = worstError([...shortfalls, ...probabilities.filter(({ value }) => value > least)]);
    const allowed = isRandom ? this.#problem.job.tolerance : HALF_RULE_ERROR;
    if (worst <= allowed && isResolved) return false;
    // Breaks keep their nodes however fine the steps between them.
    const hasBreaks = profileOf(this.#problem).breaks.length > 0;
    this.#growth *= isRandom && worst > 2 * allowed ? 4 : 2;
    const finer = isRandom
      ? quasiRandom(this.#problem, this.#placement, this.#growth)
      : quadrature(this.#problem, this.#growth, this.#mostNodes)!;
    if (
      (finer.nodes > 1.5 * nodes || (hasBreaks && this.#growth <= MOST_GROWTH.withBreaks)) &&
      finer.nodes <= this.#mostNodes &&
      (isResolved || this.#growth <= MOST_GROWTH.unresolved)
    ) {
      this.#rule = finer;
      return true;
    }
    const known = isResolved ? `known only to about ${significant(100 * worst, 2)}%` : "of unknown accuracy";
    const figure =
      worst > worstError(shortfalls) ? "the probability at a threshold" : "the expected shortfall";
    const message = `The integral over the factors did not settle in ${nodes} states, so ${figure} is ${known}. Check it by importance-sampling.`;
    this.warnings.push({ code: "integration-error", message });
    return false;
  }

  #withOverheads(nodeCost: number): number {
    const { regimes, enterCost, dimension } = profileOf(this.#problem);
    return (
      regimes *
      (nodeCost +
        (this.#integrand.tables ? dimension * COSTS.tables.normal : enterCost) +
        COSTS.integration.node)
    );
  }

  get #mostNodes(): number {
    return Math.min(Math.max(ALLOWANCES.integration.most / this.#nodeCost, GRANTED_NODES), MOST_NODES);
  }
}
