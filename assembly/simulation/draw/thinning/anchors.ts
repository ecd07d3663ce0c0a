import { F64s, f64s, I32s, i32s, Records } from "../../../bridge/arrays";
import { Model } from "../../../model/model";
import { fillNormals } from "../../../random/normal";
import { Random } from "../../../random/stream";

/** A loading vector with this many names gets an anchor of its own. */
const POPULAR = 16;
const REFERENCE_DRAWS = 16;

/** An index that is worked out in every state, and how far the state is from the reference one. */
@unmanaged
export class Anchor {
  index: f32 = 0;
  /** How far the index is below its reference, and the gap above its own. */
  fall: f32 = 0;
  gapChange: f32 = 0;
  unused: f32 = 0;
  referenceIndex: f64 = 0;
  /** The gap is the index less the lowest factor. */
  referenceGap: f64 = 0;
  /** A loading vector, or the complement of a factor's number. */
  source: i32 = 0;
  padding: i32 = 0;
}

/** Keeps the negated least and the greatest of some values. */
// @inline
export function widened(extremes: v128, value: f64): v128 {
  return f64x2.pmax(extremes, f64x2(-value, value));
}

/**
 * What bounds each name's index cheaply. A name whose loading vector is common is anchored to that loading vector. Any other is
 * anchored to its main factor, and its other factors are bounded by the lowest and highest of all:
 *
 *     -index <= -total * anchor + rising * (anchor - lowest) + falling * highest
 *
 * where `rising` and `falling` add up the sizes of its other positive and negative weights.
 */
export class Anchors {
  size: i32 = 0;
  all: Records<Anchor>;
  /** By loading vector. */
  anchorOf: I32s;
  /** Its term on its anchor, or -1 if it is its own anchor. */
  mainTerm: I32s;
  total: F64s;
  rising: F64s;
  falling: F64s;
  /** Whether any name has factors beside its anchor. */
  areLoose: bool = false;
  referenceScale: f64 = 1;
  referenceHighest: f64 = 0;
  /** In the current state. */
  scaleChange: f32 = 0;
  highestChange: f32 = 0;
  /** The factors in single precision, kept only if `areLoose`. */
  factors: StaticArray<f32> = new StaticArray<f32>(this.model.state.factors.length);

  constructor(
    private model: Model,
    names: I32s,
    reference: F64s,
  ) {
    const factorLoadings = model.factorLoadings.size;
    this.all = Records.zeroed<Anchor>(
      min(factorLoadings, names.length / POPULAR + 2 * POPULAR) + model.state.factors.length,
    );
    this.anchorOf = i32s(factorLoadings);
    this.mainTerm = i32s(factorLoadings).fill(-1);
    this.total = f64s(factorLoadings);
    this.rising = f64s(factorLoadings);
    this.falling = f64s(factorLoadings);
    this.assign(names);
    this.centre(reference);
  }

  /** Follows the model into its current state. */
  update(): void {
    const state = this.model.state;
    const factors = state.factors;
    const factorLoadings = this.model.factorLoadings;
    let lowest = 0.0;
    if (this.areLoose) {
      let extremes = f64x2.splat(-Infinity);
      for (let f = 0; f < factors.length; f++) {
        extremes = widened(extremes, factors[f]);
        this.factors[f] = <f32>factors[f];
      }
      lowest = -f64x2.extract_lane(extremes, 0);
      this.highestChange = <f32>(f64x2.extract_lane(extremes, 1) - this.referenceHighest);
    }
    this.scaleChange = <f32>(state.scale - this.referenceScale);
    for (let a = 0; a < this.size; a++) {
      const anchor = this.all.at(a);
      const index =
        anchor.source < 0 ? factors[~anchor.source] : factorLoadings.index(anchor.source, factors);
      anchor.index = <f32>index;
      anchor.fall = <f32>(anchor.referenceIndex - index);
      anchor.gapChange = <f32>(index - lowest - anchor.referenceGap);
    }
  }

  private assign(names: I32s): void {
    const factorLoadings = this.model.factorLoadings;
    const users = i32s(factorLoadings.size);
    for (let i = 0; i < names.length; i++) users[this.model.loadingVector[names[i]]]++;
    const factorAnchor = i32s(this.model.state.factors.length).fill(-1);
    for (let d = 0; d < factorLoadings.size; d++) {
      if (users[d] == 0) continue;
      const start = factorLoadings.start[d];
      const end = factorLoadings.start[d + 1];
      if (end - start > 1 && (users[d] >= POPULAR || factorLoadings.size <= 2 * POPULAR)) {
        this.anchorOf[d] = this.add(d);
        this.total[d] = 1;
        continue;
      }
      let main = start;
      for (let k = start; k < end; k++)
        if (abs(factorLoadings.weight[k]) > abs(factorLoadings.weight[main])) main = k;
      for (let k = start; k < end; k++) {
        if (k == main) continue;
        this.rising[d] += max(factorLoadings.weight[k], 0);
        this.falling[d] += max(-factorLoadings.weight[k], 0);
      }
      const factor = factorLoadings.factor[(this.mainTerm[d] = main)];
      if (factorAnchor[factor] < 0) factorAnchor[factor] = this.add(~factor);
      this.anchorOf[d] = factorAnchor[factor];
      this.total[d] = factorLoadings.weight[main] + this.rising[d];
      if (end - start > 1) this.areLoose = true;
    }
  }

  private add(source: i32): i32 {
    this.all.at(this.size).source = source;
    return this.size++;
  }

  /** Takes the reference values as means over states near `reference`. They affect speed only. */
  private centre(reference: F64s): void {
    const random = new Random();
    random.seek(0, 0, 0);
    const noise = f64s(reference.length);
    const normals = f64s(reference.length);
    const index = f64s(this.size);
    const gap = f64s(this.size);
    let scale = 0.0;
    let highest = 0.0;
    for (let draw = 0; draw < REFERENCE_DRAWS; draw++) {
      if (draw % 2 == 0) fillNormals(random, noise, noise.length);
      for (let j = 0; j < noise.length; j++) normals[j] = reference[j] + (draw % 2 ? -noise[j] : noise[j]);
      this.model.enter(normals);
      this.update();
      scale += this.model.state.scale;
      highest += this.highestChange;
      for (let a = 0; a < this.size; a++) {
        index[a] += this.all.at(a).index;
        gap[a] += this.all.at(a).gapChange;
      }
    }
    this.referenceScale = scale / REFERENCE_DRAWS;
    this.referenceHighest = highest / REFERENCE_DRAWS;
    for (let a = 0; a < this.size; a++) {
      this.all.at(a).referenceIndex = index[a] / REFERENCE_DRAWS;
      this.all.at(a).referenceGap = gap[a] / REFERENCE_DRAWS;
    }
  }
}
