import { F64s, I32s, loadPair, storePair } from "../../bridge/arrays";
import { both, multiplyAdd } from "../../math/pair";
import { Outcomes } from "../../model/outcomes";
import { Contour, ContourSetup } from "./contour";
import { Pass } from "./pass";
import { Product } from "./product";
import { Spectrum } from "./spectrum";

/** Where a transform's sums are: these four, then the real and imaginary part of each term. */
export const enum Sum {
  Weight,
  /** The probability that some obligor loses or gains. The rest is the atom at zero. */
  Moved,
  Mean,
  /** The weight of the states whose terms were added whole, and not less 1. */
  Whole,
  Terms,
}

/** Adds a state whose weight times `E[exp(s L)]` is `scale` times `transform`, which may be held less 1. */
export function addTransform(
  weight: f64,
  moved: f64,
  mean: f64,
  transform: Spectrum,
  scale: f64,
  sums: F64s,
): void {
  const re = transform.re;
  const im = transform.im;
  sums[Sum.Weight] += weight;
  sums[Sum.Moved] += weight * moved;
  sums[Sum.Mean] += weight * mean;
  for (let k = 0, at: i32 = Sum.Terms, length = transform.length; k < length; k++, at += 2)
    storePair(sums, at, multiplyAdd(both(scale), f64x2(re[k], im[k]), loadPair(sums, at)));
}

/** Integrates `E[exp(s L)] - 1` at the points of a contour, by a product over all classes in each state. */
export class Transform extends Pass {
  protected contour: Contour;
  protected product: Product;

  constructor(
    outcomes: Outcomes,
    protected classes: I32s,
    setup: ContourSetup,
  ) {
    super(outcomes);
    const contour = new Contour(setup);
    this.contour = contour;
    this.product = new Product(outcomes, contour);
    this.length = Sum.Terms + 2 * contour.terms;
  }

  add(weight: f64, sums: F64s): void {
    const product = this.product;
    this.multiplyOut();
    addTransform(
      weight,
      product.movedProbability(this.classes),
      this.outcomes.mean,
      product.transform,
      weight,
      sums,
    );
  }

  protected multiplyOut(): void {
    this.outcomes.takeMoments();
    this.product.enter();
    this.product.multiplyOut(this.classes);
  }
}
