import { Random } from "./stream";

/** Uniforms of which each run of `count` has one in every stratum. */
export class Strata {
  private next: i32 = 0;

  constructor(private count: i32) {}

  draw(random: Random): f64 {
    const uniform = (this.next + random.uniform()) / this.count;
    if (++this.next == this.count) this.next = 0;
    return uniform;
  }
}
