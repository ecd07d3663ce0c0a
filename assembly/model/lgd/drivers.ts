import { F64s, f64s } from "../../bridge/arrays";
import { Random } from "../../random/stream";
import { Model } from "../model";
import { ModelSetup } from "../setup";
import { FactorRoot } from "../state";
import { Points } from "./points";

/** The random variable that the LGDs of an obligor's facilities have in common. Given it, they are independent. */
export abstract class Driver {
  /** How many standard normals it adds to the state. */
  dimension: i32 = 0;
  /** Whether it is a function of the state alone. */
  isSystematic: bool = true;
  protected period: i32 = 0;
  protected isCaught: bool = false;

  /** Says when the defaults that follow happen, and whether they are caught from others. */
  @inline
  setDefault(period: i32, isCaught: bool): void {
    this.period = period;
    this.isCaught = isCaught;
  }

  enter(_model: Model, _normals: F64s): void {}

  /** The name's own systematic index, in the period of the default. */
  obligorIndex(model: Model, name: i32): f64 {
    return model.factorLoadings.index(model.loadingVector[name], model.periods.states[this.period].factors);
  }

  abstract draw(model: Model, name: i32, random: Random): f64;

  abstract addPoints(model: Model, name: i32, points: Points): void;
}

/** For a law that nothing drives. */
export class NoDriver extends Driver {
  draw(_model: Model, _name: i32, _random: Random): f64 {
    return 0;
  }

  addPoints(_model: Model, _name: i32, points: Points): void {
    points.add(0, 1);
  }
}

const FEW_VECTORS = 64;

/** `Z = k Y + sqrt(1 - k^2) Y'`, where `Y'` is the name's index in an independent copy of the factors. */
export class LgdFactor extends Driver {
  correlation: f64;
  private root: FactorRoot;
  private normals: F64s;
  /** By period: the copy, and the factors of `Z`. */
  private copies: F64s[] = [];
  factors: F64s[] = [];
  /** By period and vector of loadings, if there are `tabulated` of those: few. */
  private indices: F64s;
  private tabulated: i32;

  constructor(setup: ModelSetup, correlation: f64) {
    super();
    const root = new FactorRoot(setup.factors.root, setup.factors.rank);
    const periods = setup.migration ? setup.migration!.periods : 1;
    const vectors = setup.factorLoadings.start.length - 1;
    this.correlation = correlation;
    this.root = root;
    this.normals = f64s(root.rank);
    this.tabulated = vectors <= FEW_VECTORS ? vectors : 0;
    this.indices = f64s(vectors <= FEW_VECTORS ? periods * vectors : 0);
    for (let t = 0; t < periods; t++) {
      this.copies.push(f64s(root.factorCount));
      this.factors.push(f64s(root.factorCount));
    }
    if (abs(this.correlation) < 1) this.dimension = periods * root.rank;
  }

  enter(model: Model, normals: F64s): void {
    const k = this.correlation;
    const rest = Math.sqrt(1 - k * k);
    const own = this.normals;
    for (let t = 0, next = model.dimension - this.dimension; t < model.periods.count; t++) {
      const copy = this.copies[t];
      const factors = this.factors[t];
      if (this.dimension > 0) {
        for (let j = 0; j < own.length; j++) own[j] = normals[next++];
        this.root.correlate(own, copy);
        if (t > 0) model.periods.persist(this.copies[t - 1], copy);
      }
      for (let f = 0; f < factors.length; f++)
        factors[f] = k * model.periods.states[t].factors[f] + rest * copy[f];
      for (let d = 0; d < this.tabulated; d++)
        this.indices[t * this.tabulated + d] = model.factorLoadings.index(d, factors);
    }
  }

  /** In the period of the default. */
  @inline
  at(model: Model, name: i32): f64 {
    return this.ofVector(model, model.loadingVector[name]);
  }

  @inline
  ofVector(model: Model, d: i32): f64 {
    if (this.tabulated > 0) return this.indices[this.period * this.tabulated + d];
    return model.factorLoadings.index(d, this.factors[this.period]);
  }

  draw(model: Model, name: i32, _random: Random): f64 {
    return this.at(model, name);
  }

  addPoints(model: Model, name: i32, points: Points): void {
    points.add(this.at(model, name), 1);
  }
}

export const DEPTH_POINTS = 19;
/** How far the rule runs either side of 0. It leaves out a probability of 1e-10 at each end. */
const DEPTH_CUTOFF = 2.7;

/** The depth of a default: the latent variable's quantile given default, near 0 far below the threshold and 1 at it. */
export class Depth extends Driver {
  constructor() {
    super();
    this.isSystematic = false;
  }

  draw(model: Model, name: i32, random: Random): f64 {
    return this.at(model, name, random.uniform());
  }

  /** A caught default crossed no threshold, so any depth is as likely. */
  private at(model: Model, name: i32, uniform: f64): f64 {
    return this.isCaught ? uniform : model.depth(name, uniform);
  }

  /** The tanh-sinh rule, since the depth is a power of the uniform near its ends. */
  addPoints(model: Model, name: i32, points: Points): void {
    const step = (2 * DEPTH_CUTOFF) / (DEPTH_POINTS - 1);
    for (let k = 0; k < DEPTH_POINTS; k++) {
      const growth = Math.exp(k * step - DEPTH_CUTOFF);
      const uniform = 1 / (1 + Math.exp((-Math.PI / 2) * (growth - 1 / growth)));
      points.add(
        this.at(model, name, uniform),
        step * (Math.PI / 2) * (growth + 1 / growth) * uniform * (1 - uniform),
      );
    }
  }
}
