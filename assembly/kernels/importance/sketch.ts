import { F64s, f64s, I32s } from "../../bridge/arrays";
import { Model } from "../../conditional/model";

/** Names are picked by what they lose when their own index is this many deviations down. */
const STRESS = 2.0;
const NUDGE = 1e-3;

/** A weighted sample of a book's names: enough to tell in which direction a state is worst, at a fixed cost. */
export class Sketch {
  names: I32s;
  /** How many obligors each name stands for. */
  counts: F64s;
  private pds: F64s;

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
    const model = this.model;
    model.enter(normals);
    model.fillPds(this.names, this.pds);
    let mean = 0.0;
    let variance = 0.0;
    for (let i = 0; i < this.names.length; i++) {
      const size = model.severity.mean(this.names[i]);
      const loss = this.counts[i] * this.pds[i] * size;
      mean += loss;
      variance += loss * size * (1 - this.pds[i]);
    }
    return mean + Math.sqrt(variance);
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

export function stressedLosses(model: Model): F64s {
  const losses = f64s(model.size);
  for (let name = 0; name < model.size; name++)
    losses[name] = model.intercept[name] + STRESS * model.slope[name];
  model.link.toPds(losses, model.size);
  for (let name = 0; name < model.size; name++) {
    const pd = model.isCertain(name) ? 0 : max(losses[name], model.pd[name]);
    losses[name] = pd * model.count[name] * model.severity.typical[name];
  }
  return losses;
}
