import type { Model } from "highs";
import { narrowed, type Region } from "./region.js";
import type { Found, Search } from "./search.js";
import { solved, type Solver } from "./solver.js";
import { between, dot, indices, normalized } from "./vectors.js";

const MOST_CUTS = 1500;
/** How far from the best book towards the LP's the next cut is taken. Kelley's method, which goes all the way, zigzags. */
const REACH = 0.15;
/**
 * Among many segments the LP's corner holds only a few, and a step towards it mends only those. So each share is first
 * fenced near the best book's, by a part of itself and of an even share; the fence is lifted for the proof.
 */
const FENCE = { relative: 1, absolute: 0.3, fewestSegments: 50 };
/** A cut that has not held up the LP for this many steps is dropped. */
const MOST_IDLE = 30;
/** Of an even share. Blending leaves less than this in segments that are on their way out. */
const DUST = 2e-3;

interface Cut {
  slopes: Float64Array;
  idle: number;
}

/**
 * Rockafellar and Uryasev's linear programme, with a cut for each set of scenarios that has been a tail in place of
 * a row for each scenario. ES is the greatest of these cuts, so the LP over a few of them bounds it from below.
 */
export class CuttingPlanes implements Search {
  /** They hold in any region, so they are kept for the next. */
  #cuts: Cut[] = [];

  constructor(
    private readonly solver: Solver,
    private readonly slopesAt: (shares: Float64Array) => Float64Array,
    private readonly pause: () => Promise<void>,
    /** The search ends when its best book is proved to be within this share of the least ES of its scenarios. */
    private readonly gap: number,
  ) {}

  async least(region: Region, near: Float64Array): Promise<Found> {
    const { size } = region;
    let best = this.#measure(solved(this.solver.nearest(region, near)));
    const unit = dot(best.slopes.map(Math.abs), best.shares) || 1;
    const model = this.solver.open(region);
    try {
      const firstCut = model.getDimensions().numRows;
      const columns = indices(size + 1);
      const addRow = ({ slopes }: Cut) =>
        model.addRow(0, Infinity, { indices: columns, values: [...slopes.map((slope) => -slope / unit), 1] });
      model.addCol(1, -Infinity, Infinity, { indices: [], values: [] });
      this.#cuts.push({ slopes: best.slopes, idle: 0 });
      this.#cuts.forEach(addRow);

      const fence = fenceOf(model, size);
      let isFenced = size >= FENCE.fewestSegments;
      if (isFenced) fence.around(best.shares);

      let reach = REACH;
      for (let step = 0; step < MOST_CUTS; step++) {
        await this.pause();
        const corner = solved(this.solver.run(model, size));
        const floor = unit * model.getObjectiveValue();
        const slack = this.gap * Math.abs(best.risk) + 1e-8 * unit;
        if (best.risk - floor <= slack) {
          if (!isFenced) return { ...this.#tidy(region, best, corner, slack), isSettled: true };
          isFenced = false;
          fence.lift();
          continue;
        }
        this.#dropIdle(model, firstCut);
        const trial = this.#measure(between(best.shares, corner, reach));
        // A cut that spares the LP's corner shows that the whole way there is downhill.
        const isSpared = dot(trial.slopes, corner) - floor < 0.1 * (best.risk - floor);
        reach = isSpared ? Math.min(2 * reach, 1) : REACH;
        if (trial.risk < best.risk) {
          best = trial;
          if (isFenced) fence.around(best.shares);
        }
        this.#cuts.push({ slopes: trial.slopes, idle: 0 });
        addRow(this.#cuts[this.#cuts.length - 1]);
      }
      return { ...best, isSettled: false };
    } finally {
      model.dispose();
    }
  }

  #measure(shares: Float64Array) {
    const slopes = this.slopesAt(shares);
    return { shares, slopes, risk: dot(slopes, shares) };
  }

  #dropIdle(model: Model, firstCut: number): void {
    const { rowDual } = model.getSolution();
    this.#cuts.forEach((cut, k) => (cut.idle = rowDual[firstCut + k] === 0 ? cut.idle + 1 : 0));
    // In bulk, since each deletion makes HiGHS factorise its basis again.
    if (!this.#cuts.some(({ idle }) => idle > 2 * MOST_IDLE)) return;
    const dropped = this.#cuts.flatMap(({ idle }, k) => (idle > MOST_IDLE ? [firstCut + k] : []));
    model.deleteRows({ kind: "set", indices: dropped });
    this.#cuts = this.#cuts.filter(({ idle }) => idle <= MOST_IDLE);
  }

  /** A book that is as good, with exact zeros. */
  #tidy(region: Region, best: Omit<Found, "isSettled">, corner: Float64Array, slack: number) {
    const atCorner = this.#measure(corner);
    if (atCorner.risk <= best.risk) return atCorner;
    const dust = indices(region.size).filter((i) => best.shares[i] * region.size < DUST);
    const terms = { indices: dust, values: dust.map(() => 1) };
    const swept = this.solver.nearest(
      narrowed(region, { what: "", least: -Infinity, most: 0, ofRows: terms, ofSegments: terms }),
      normalized(best.shares.map((share) => (share * region.size < DUST ? 0 : share))),
    );
    const tidied = swept && this.#measure(swept);
    return tidied && tidied.risk <= best.risk + slack ? tidied : best;
  }
}

function fenceOf(model: Model, size: number) {
  const all = { kind: "range", from: 0, to: size - 1 } as const;
  const { lower, upper } = model.getCols(all);
  const side = (centre: Float64Array, sign: number) =>
    centre.map((share, i) => {
      const edge = share + sign * (FENCE.relative * share + FENCE.absolute / size);
      return Math.min(Math.max(edge, lower[i]), upper[i]);
    });
  return {
    around: (centre: Float64Array) => model.changeColsBounds(all, side(centre, -1), side(centre, 1)),
    lift: () => model.changeColsBounds(all, lower, upper),
  };
}
