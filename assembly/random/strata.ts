import { Random } from "./stream";

/** Uniforms of which each run of `count`, a power of two, has one in every stratum. */
export class Strata {
  /** Odd and near the golden section, so that a run that is cut short is still spread evenly. */
  private stride: i32;
  private stratum: i32 = 0;
  private drawn: i32 = 0;

  constructor(private count: i32) {
    this.stride = (<i32>(0.618 * count)) | 1;
  }

  next(random: Random): f64 {
    const mask = this.count - 1;
    this.stratum = ((this.drawn++ & mask) == 0 ? <i32>random.word() : this.stratum + this.stride) & mask;
    return (this.stratum + random.uniform()) / this.count;
  }
}
