import { F64s } from "../../bridge/arrays";
import { Link } from "../link";
import { State } from "../state";

/**
 * How defaults depend on each other. Every state is a function of independent standard normals, so one importance
 * sampler and one integration rule serve all models. A name's conditional PD is
 * `link(intercept * state.scale - slope * index)`.
 */
export abstract class Dependence {
  constructor(
    public link: Link,
    public factorCount: i32,
    /** How many standard normals make a state. */
    public dimension: i32,
  ) {}

  /** For `0 < pd < 1`. */
  abstract intercept(pd: f64, rho: f64): f64;

  abstract slope(pd: f64, rho: f64): f64;

  /** The conditional PD, given only a standard normal `x` that has `correlation` with the index. */
  abstract pdGivenIndex(intercept: f64, slope: f64, correlation: f64, x: f64): f64;

  /** Of the variable that is below its threshold when an obligor defaults. */
  abstract latentCdf(latent: f64): f64;

  abstract realize(normals: F64s, state: State): void;
}
