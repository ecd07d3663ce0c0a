import { F64s, f64s, I32s } from "../../bridge/arrays";
import { addScaled } from "../../bridge/vectors";
import { Model } from "../../conditional/model";

const NUDGE = 1e-3;

/** A weighted sample of a book's names: enough to tell in which direction a state is worst, at a fixed cost. */
export class Sketch {
  names: I32s;
  /** How many obligors each name stands for. */
  counts: F64s;
  private pds: F64s;
  private variance: f64 = 0;

  /** Systematic sampling in proportion to `importance`, so every large name is in. */
  constructor(
    private model: Model,
    importance: F64s,
    size: i32,
  ) {
    let total = 0.0;
    for (let name = 0; name < model.size; name++) total += importance[name];
    const names: i32[] = [];
    const counts: f64[] = [];
    let due = 0.5;
    for (let name = 0; name < model.size; name++) {
      if (importance[name] == 0) continue;
      const chance = model.size <= size ? 1 : min((size * importance[name]) / total, 1);
      due += chance;
      if (due < 1) continue;
      due -= 1;
      names.push(name);
      counts.push(model.count[name] / chance);
    }
    this.names = StaticArray.fromArray(names);
    this.counts = StaticArray.fromArray(counts);
    this.pds = f64s(names.length);
  }

  /** The conditional mean plus one deviation, which gives single large names their say. */
  stress(normals: F64s): f64 {
    return this.meanLoss(normals) + Math.sqrt(this.variance);
  }

  meanLoss(normals: F64s): f64 {
    const model = this.model;
    model.enter(normals);
    model.fillPds(this.names, this.pds);
    let mean = 0.0;
    let variance = 0.0;
    for (let i = 0; i < this.names.length; i++) {
      const size = model.severity.mean(this.names[i]);
      const loss = this.counts[i] * this.pds[i] * size;
      mean += loss;
      variance += loss * size * model.link.dispersion(this.pds[i]);
    }
    this.variance = variance;
    return mean;
  }

  /** By differences, so that a model need not know its derivatives. */
  gradient(normals: F64s): F64s {
    const here = this.stress(normals);
    const gradient = f64s(normals.length);
    for (let j = 0; j < normals.length; j++) {
      const value = normals[j];
      normals[j] += NUDGE;
      gradient[j] = (this.stress(normals) - here) / NUDGE;
      normals[j] = value;
    }
    return gradient;
  }
}

/** Each name's share of the loss when every index is well short of `radius` down, plus its share well beyond that. */
export function stressedLosses(model: Model, radius: f64): F64s {
  const shares = f64s(model.size);
  const losses = f64s(model.size);
  for (let pass = 0; pass < 2; pass++) {
    const depth = pass == 0 ? 0.7 * radius : radius + 2.5;
    for (let name = 0; name < model.size; name++)
      losses[name] = model.intercept[name] + depth * model.slope[name];
    model.link.toPds(losses, model.size);
    let total = 0.0;
    for (let name = 0; name < model.size; name++) {
      const pd = model.isFixed(name) ? 0 : max(losses[name], model.pd[name]);
      total += losses[name] = pd * model.count[name] * model.severity.typical[name];
    }
    if (total > 1e-300) addScaled(shares, 1 / total, losses);
  }
  return shares;
}
