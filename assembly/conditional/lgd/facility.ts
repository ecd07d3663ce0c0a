import { Random } from "../../random/stream";
import { Points } from "./points";

/** A row whose LGD is random, with the parameters that its law was fitted to have. */
@unmanaged
export class Facility {
  ead: f64 = 0;
  first: f64 = 0;
  second: f64 = 0;
  /** On the LGD factor, for a law that has one by row. */
  loading: f64 = 0;
  /** What the row says: the mean and deviation over all states. */
  mean: f64 = 0;
  deviation: f64 = 0;
  row: i32 = 0;
  hasCollateral: i32 = 0;

  hasLawOf(other: Facility): bool {
    return (
      this.first == other.first &&
      this.second == other.second &&
      this.loading == other.loading &&
      this.hasCollateral == other.hasCollateral
    );
  }
}

/**
 * One kind of `model.lgd`: the law of a facility's LGD given a driver, which is what an obligor's facilities share.
 * That is the LGD factor `Z`, unless `isDrivenByDepth`.
 */
export abstract class LgdLaw {
  /** The driver is how deep the default was: the latent variable's quantile among all that default. */
  isDrivenByDepth: bool = false;
  /** Nanoseconds for a draw. */
  drawCost: f64 = 40;

  /** Sets `first` and `second` from the row's moments. Returns false if its LGD is constant after all. */
  abstract fit(facility: Facility): bool;

  /** Whether the driver matters. */
  abstract isDriven(facility: Facility): bool;

  /** Whether anything but the driver does. */
  hasOwnNoise(_facility: Facility): bool {
    return true;
  }

  /** Bounds that hold but for a probability of about 1e-16. */
  lowest(_facility: Facility): f64 {
    return 0;
  }

  highest(_facility: Facility): f64 {
    return 1;
  }

  abstract draw(facility: Facility, driver: f64, random: Random): f64;

  /** Near enough to aim a twist with. */
  abstract roughMean(facility: Facility, driver: f64): f64;

  /** How many points carry the law's mean and variance to about 1e-6. */
  abstract widthFor(facility: Facility): i32;

  /** Called once, before `addPoints`. */
  abstract prepare(width: i32): void;

  /** Adds at most `width` points. */
  abstract addPoints(facility: Facility, driver: f64, points: Points): void;

  /** The correlation with the LGD factor of a standard normal `x` on which alone the mean LGD depends. */
  indexLoading(_facility: Facility): f64 {
    return 0;
  }

  meanAtIndex(facility: Facility, _x: f64): f64 {
    return facility.mean;
  }
}
