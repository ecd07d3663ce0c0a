import { F64s, f64s, loadPair, storePair } from "../../bridge/arrays";
import { normalDensity, normalQuantile, normalQuantilePair } from "../../math/normal";
import { Equation } from "../../math/root";
import { Sobol } from "../../random/sobol";
import { Random } from "../../random/stream";
import { ShiftMixture, Shifts } from "../../simulation/importance/shift-mixture";
import { TailEdge } from "./edge";

/** One of the parts of a rule. Each part is a rule by itself, and their spread shows the error of their mean. */
export abstract class Rule {
  /** Writes node `index` and returns its weight, which is 0 for a node to skip. */
  abstract node(index: i32, normals: F64s): f64;
}

/** A rule for the integral over states. @oneOf */
export interface RuleSetup {
  line: LineSetup | null;
  grid: GridSetup | null;
  quasiRandom: QuasiRandomSetup | null;
}

export function ruleOf(setup: RuleSetup, part: i32, dimension: i32): Rule {
  if (setup.quasiRandom) return new QuasiRandomRule(setup.quasiRandom!, part, dimension);
  if (setup.grid) return new GridRule(setup.grid!, part, dimension);
  const line = setup.line!;
  return line.breaks.length > 0 ? new BrokenLineRule(line, part) : new LineRule(line, part);
}

/** How many nodes a focus adds for each factor of `e` in the distance from it. */
const FOCUS_DENSITY = 3.0;

export interface LineSetup {
  step: f64;
  cutoff: f64;
  /** Nodes are this many times as close as `step` and the foci ask. */
  density: f64;
  breaks: F64s;
  foci: F64s;
  focusWidths: F64s;
}

export function lineLength(rule: LineSetup): f64 {
  return new LineRule(rule, 0).length;
}

/** The change of variable from a state `z` to its position among the nodes, and back. */
class NodeSpacing extends Equation {
  private wanted: f64 = 0;

  constructor(private rule: LineSetup) {
    super();
  }

  /** The number of nodes up to `z`, but for a constant; `crowding` is its derivative. */
  position(z: f64): f64 {
    let position = z / this.rule.step;
    for (let f = 0; f < this.rule.foci.length; f++)
      position += FOCUS_DENSITY * Math.asinh((z - this.rule.foci[f]) / this.rule.focusWidths[f]);
    return position;
  }

  crowding(z: f64): f64 {
    let crowding = 1 / this.rule.step;
    for (let f = 0; f < this.rule.foci.length; f++) {
      const distance = z - this.rule.foci[f];
      crowding +=
        FOCUS_DENSITY / Math.sqrt(distance * distance + this.rule.focusWidths[f] * this.rule.focusWidths[f]);
    }
    return crowding;
  }

  stateAt(position: f64): f64 {
    const lowest = -this.rule.cutoff;
    const withoutFoci = lowest + (position - this.position(lowest)) * this.rule.step;
    this.wanted = position;
    return this.rule.foci.length > 0 ? this.solveWithin(lowest, withoutFoci, withoutFoci, 200) : withoutFoci;
  }

  at(z: f64): f64 {
    const gap = this.position(z) - this.wanted;
    this.proposal = z - gap / this.crowding(z);
    // Below this, the gap is the rounding error of a sum of positions.
    return abs(gap) > 1e-13 && this.proposal != z ? gap : 0;
  }
}

/**
 * The trapezoidal rule in one dimension, whose error falls like `exp(-2 pi^2 (width / step)^2)` for features of some
 * width. A smooth change of variable gathers nodes about each focus. The two parts are the even and the odd nodes.
 */
class LineRule extends Rule {
  protected spacing: NodeSpacing;

  constructor(
    protected rule: LineSetup,
    protected part: i32,
  ) {
    super();
    this.spacing = new NodeSpacing(rule);
  }

  get length(): f64 {
    return this.spacing.position(this.rule.cutoff) - this.spacing.position(-this.rule.cutoff);
  }

  node(index: i32, normals: F64s): f64 {
    const wanted = this.spacing.position(-this.rule.cutoff) + (2.0 * index + this.part) / this.rule.density;
    return (2 * this.place(wanted, normals)) / this.rule.density;
  }

  /** Writes the state at a position, and returns the density of positions there. */
  protected place(wanted: f64, normals: F64s): f64 {
    const z = this.spacing.stateAt(wanted);
    normals[0] = z;
    return normalDensity(z) / this.spacing.crowding(z);
  }
}

/**
 * A line on which the integrand jumps at its rising `breaks`, as it does for a name whose `rho` is 1. It is cut there and
 * at every step, and each panel gets Gauss's rule of three points. The two parts have their steps half a step apart.
 */
class BrokenLineRule extends LineRule {
  private cuts: f64[] = [];

  constructor(rule: LineSetup, part: i32) {
    super(rule, part);
    const breaks = rule.breaks;
    const start = this.spacing.position(-this.rule.cutoff);
    const end = this.spacing.position(this.rule.cutoff);
    this.cuts.push(start);
    for (let k = 1, b = 0, cut = start; cut < end; k++) {
      cut = min(start + (k - this.part / 2.0) / this.rule.density, end);
      for (; b < breaks.length && this.spacing.position(breaks[b]) < cut; b++)
        this.cuts.push(max(this.spacing.position(breaks[b]), start));
      this.cuts.push(cut);
    }
  }

  node(index: i32, normals: F64s): f64 {
    const panel = index / 3;
    if (panel + 1 >= this.cuts.length) return 0;
    const side = <f64>(index % 3) - 1;
    const half = (this.cuts[panel + 1] - this.cuts[panel]) / 2;
    const density = this.place(this.cuts[panel] + half * (1 + side * Math.sqrt(0.6)), normals);
    return (density * half * (side == 0 ? 8 : 5)) / 9;
  }
}

export interface GridSetup {
  /** The axes, as rows. */
  basis: F64s;
  /** By axis: the distance between nodes, and their number. */
  steps: F64s;
  sides: F64s;
  cutoff: f64;
}

/** The trapezoidal rule on a rotated grid, within a ball. The two parts are alternate nodes, as on a chessboard. */
class GridRule extends Rule {
  constructor(
    private rule: GridSetup,
    private part: i32,
    private dimension: i32,
  ) {
    super();
  }

  /** Every side has an odd number of nodes, so a node's colour is the parity of its number. */
  node(index: i32, normals: F64s): f64 {
    let rest = 2 * index + this.part;
    let square = 0.0;
    let weight = 2.0;
    normals.fill(0);
    for (let axis = 0; axis < this.dimension; axis++) {
      const side = <i32>this.rule.sides[axis];
      const z = this.rule.steps[axis] * ((rest % side) - (side >> 1));
      rest /= side;
      square += z * z;
      if (square > this.rule.cutoff * this.rule.cutoff) return 0;
      weight *= this.rule.steps[axis] * normalDensity(z);
      for (let j = 0; j < this.dimension; j++) normals[j] += z * this.rule.basis[axis * this.dimension + j];
    }
    return rest > 0 ? 0 : weight;
  }
}

export interface QuasiRandomSetup {
  /** If there is an edge, the nodes and their shifts are in the variables that make it flat. */
  edge: TailEdge | null;
  shifts: Shifts;
  size: f64;
  seed: f64;
  stream: f64;
}

/** Randomised quasi-Monte Carlo: Sobol points, shifted as in importance sampling. Each part is a replicate. */
class QuasiRandomRule extends Rule {
  private points: Sobol;
  private shifts: ShiftMixture;
  private point: F64s;
  private size: f64;

  constructor(rule: QuasiRandomSetup, part: i32, dimension: i32) {
    super();
    const random = new Random();
    random.seek(rule.seed, rule.stream, part);
    this.points = new Sobol(dimension + 1, random);
    this.shifts = new ShiftMixture(rule.shifts, dimension);
    this.point = f64s(dimension + 1);
    this.size = rule.size;
  }

  node(index: i32, normals: F64s): f64 {
    this.points.fillPoint(index, this.point);
    const last = normals.length - 1;
    for (let j = 0; j < last; j += 2) storePair(normals, j, normalQuantilePair(loadPair(this.point, j + 1)));
    if (last % 2 == 0) normals[last] = normalQuantile(this.point[last + 1]);
    return this.shifts.shift(normals, this.point[0]) / this.size;
  }
}
