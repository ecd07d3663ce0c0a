import { Records } from "../../../bridge/arrays";
import { loadQuad, storeQuad } from "../../../math/quad";
import { FLAT, MeanLgds } from "../../../model/lgd/mean-lgds";
import { Model } from "../../../model/model";
import { Valuation } from "../../value/valuation";
import { Bulk } from "./bulk";
import { StateSums } from "./measures";
import { OutcomeList } from "./outcome-list";
import { SectorGrids } from "./sector-grids";
import { TabulatedPds } from "./tabulated-pds";
import { F32s, WeightedIndices } from "./weighted-indices";

/**
 * In default mode. A name's conditional PD and mean LGDs depend on the state only through its index, so a batch's weights
 * are projected onto a grid of each sector's index, and its names are evaluated at the nodes alone. A name with loadings
 * of its own is evaluated in each state, four at a time.
 */
export class ProjectedBulk extends Bulk {
  private model: Model;
  private grids: SectorGrids;
  private capacity: i32;
  private waiting: i32 = 0;
  /** For the states that are waiting. Each factor has a run of `capacity` values. */
  private weights: Records<StateSums>;
  private scales: F32s;
  private factors: F32s;
  private lgdFactors: F32s;
  private states: WeightedIndices;
  private nodes: WeightedIndices;
  /** By point: the LGD factor where it is not the index, one name's PD, and its mean loss on one facility. */
  private drivers: F32s;
  private pds: F32s;
  private losses: F32s;

  constructor(
    valuation: Valuation,
    list: OutcomeList,
    from: i32,
    means: MeanLgds | null,
    private table: TabulatedPds,
  ) {
    super(valuation, list, from, means);
    const model = valuation.model;
    const lgd = model.randomLgd;
    const factorCount = model.state.factors.length;
    const hasLgdFactors = lgd != null && lgd.separateFactors != null;
    const grids = new SectorGrids(model, list, from);
    const capacity = grids.batch;
    this.model = model;
    this.grids = grids;
    this.stateCost = grids.stateCost;
    this.taskCost = grids.taskCost;
    this.capacity = capacity;
    this.weights = Records.zeroed<StateSums>(capacity);
    this.scales = new StaticArray<f32>(capacity);
    this.factors = new StaticArray<f32>(capacity * factorCount);
    this.lgdFactors = new StaticArray<f32>(hasLgdFactors ? capacity * factorCount : 0);
    this.states = new WeightedIndices(capacity);
    this.nodes = new WeightedIndices(capacity);
    this.drivers = new StaticArray<f32>(capacity);
    this.pds = new StaticArray<f32>(capacity);
    this.losses = new StaticArray<f32>(capacity);
  }

  add(weights: StateSums): void {
    const state = this.model.state;
    const lgdFactors = this.lgdFactors.length > 0 ? this.model.randomLgd!.separateFactors : null;
    const s = this.waiting;
    for (let f = 0; f < state.factors.length; f++) {
      this.factors[f * this.capacity + s] = <f32>state.factors[f];
      if (lgdFactors) this.lgdFactors[f * this.capacity + s] = <f32>lgdFactors[f];
    }
    this.scales[s] = <f32>state.scale;
    this.weights.at(s).addAll(weights, 1);
    if (++this.waiting == this.capacity) this.flush();
  }

  flush(): void {
    const loadings = this.model.factorLoadings;
    const states = this.states;
    const grids = this.grids;
    const hasLgdFactors = this.lgdFactors.length > 0;
    if (this.waiting == 0) return;
    states.setWeights(this.weights, this.waiting);
    for (let d = 0; d < loadings.size; d++) {
      if (grids.starts[d] == grids.starts[d + 1]) continue;
      states.fillIndices(loadings, d, this.factors, states.indices);
      if (hasLgdFactors) states.fillIndices(loadings, d, this.lgdFactors, this.drivers);
      const points = grids.steps[d] > 0 && this.nodes.project(states, grids.steps[d]) ? this.nodes : states;
      for (let k = grids.starts[d]; k < grids.starts[d + 1]; k++) {
        const entry = grids.entries[k];
        this.fillPds(entry, points);
        this.addSums(entry, points.weigh(this.pds));
        if (this.means) this.addFacilities(entry, points, hasLgdFactors ? this.drivers : points.indices);
      }
    }
    this.weights.clear(this.waiting);
    this.waiting = 0;
  }

  private fillPds(entry: i32, points: WeightedIndices): void {
    const terms = this.table.terms.at(entry);
    const locator = this.table.pds.locator;
    const isLinear = this.table.linearCap > 0;
    const cap = f32x4.splat(<f32>this.table.linearCap);
    const origin = f32x4.splat(<f32>this.table.pds.origin);
    const intercept = f32x4.splat(<f32>min(max(terms.intercept, -1e30), 1e30));
    const slope = f32x4.splat(<f32>terms.slope);
    const indices = points.indices;
    const scales = this.scales;
    const pds = this.pds;
    for (let s = 0, size = points.size; s < size; s += 4) {
      const scores = f32x4.sub(
        f32x4.mul(intercept, loadQuad(scales, s)),
        f32x4.mul(slope, loadQuad(indices, s)),
      );
      storeQuad(
        pds,
        s,
        isLinear
          ? f32x4.pmin(cap, f32x4.pmax(f32x4.splat(0), scores))
          : locator.interpolate(f32x4.add(origin, scores)),
      );
    }
  }

  /** Those whose mean LGD follows the state. */
  private addFacilities(entry: i32, points: WeightedIndices, drivers: F32s): void {
    const facilities = this.valuation.lgds!.facilities;
    const means = this.means!;
    const name = this.list.eventAt[entry];
    for (let f = facilities.starts[name]; f < facilities.starts[name + 1]; f++) {
      const curve = means.curveOf[f];
      if (curve == FLAT) continue;
      for (let s = 0; s < points.size; s += 4)
        storeQuad(this.losses, s, f32x4.mul(loadQuad(this.pds, s), means.at(curve, loadQuad(drivers, s))));
      this.accumulate(this.list.byFacility.at(f), name, points.weigh(this.losses), facilities.all.at(f).ead);
    }
  }
}
