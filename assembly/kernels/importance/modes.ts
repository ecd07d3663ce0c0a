import { F64s, f64s, i32s } from "../../bridge/arrays";
import { fallingOrder } from "../../bridge/sort";
import { addScaled, dot, scaled, unitOr } from "../../bridge/vectors";
import { Model } from "../../conditional/model";
import { Sketch, stressedLosses } from "./sketch";

const COARSE_NAMES = 256;
const FINE_NAMES = 4096;
const MOST_STARTS = 64;
const MOST_STEPS = 12;
/** About how many nanoseconds the search may take, which limits the starts when there are many factors. */
const BUDGET = 2e7;
/** Directions whose cosine is above this are one mode. */
const SAME = 0.95;
/** A mode that loses less than this share of the worst one's loss is left to the unshifted part. */
const WEAKEST = 0.25;

export class Mode {
  constructor(
    public axis: F64s,
    public stress: f64,
  ) {}
}

/**
 * The directions in which states at distance `radius` lose most, worst first. A book of separate sectors has one for
 * each, and a shift to only one of them gives a wrong answer with a narrow interval. So the search climbs from the
 * direction that hurts the whole book, and from those that hurt its most important names.
 */
export function findModes(model: Model, radius: f64): Mode[] {
  const importance = stressedLosses(model);
  const coarse = new Sketch(model, importance, COARSE_NAMES);
  const starts = startingAxes(model, coarse, importance);
  const found: Mode[] = [];
  const stresses = f64s(starts.length).fill(-1);
  for (let s = 0; s < starts.length; s++) {
    const mode = climb(coarse, starts[s], radius, MOST_STEPS, found);
    if (isKnown(mode.axis, found)) continue;
    stresses[found.length] = mode.stress;
    found.push(mode);
  }
  const order = fallingOrder(stresses);
  const modes: Mode[] = [found[order[0]]];
  for (let m = 1; m < found.length && stresses[order[m]] >= WEAKEST * modes[0].stress; m++)
    modes.push(found[order[m]]);
  if (model.size > COARSE_NAMES && modes.length <= 4) {
    const fine = new Sketch(model, importance, FINE_NAMES);
    for (let m = 0; m < modes.length; m++) modes[m] = climb(fine, modes[m].axis, radius, 1, []);
  }
  return modes;
}

/** At a maximum on the sphere the gradient points outward, so step to where it points while that helps. */
function climb(sketch: Sketch, start: F64s, radius: f64, steps: i32, known: Mode[]): Mode {
  let mode = new Mode(start, sketch.stress(scaled(start, radius)));
  for (let step = 0; step < steps && !isKnown(mode.axis, known); step++) {
    const axis = unitOr(sketch.gradient(scaled(mode.axis, radius)), mode.axis);
    const stress = sketch.stress(scaled(axis, radius));
    if (!(stress > mode.stress * (1 + 1e-5))) break;
    mode = new Mode(axis, stress);
  }
  return mode;
}

export function isKnown(axis: F64s, modes: Mode[]): bool {
  for (let m = 0; m < modes.length; m++) if (dot(axis, modes[m].axis) > SAME) return true;
  return false;
}

/** The weighted mean of the steepest directions of some names' scores, then each of those directions. */
function startingAxes(model: Model, sketch: Sketch, importance: F64s): F64s[] {
  const dimension = model.dimension;
  const weights = f64s(model.directions.size);
  const example = i32s(model.directions.size);
  for (let i = 0; i < sketch.names.length; i++) {
    const name = sketch.names[i];
    if (model.slope[name] == 0 && weights[model.direction[name]] > 0) continue;
    weights[model.direction[name]] += (importance[name] * sketch.counts[i]) / model.count[name];
    example[model.direction[name]] = name;
  }
  const order = fallingOrder(weights);
  const climbCost = 4.0 * dimension * (10.0 * sketch.names.length + (<f64>dimension * dimension) / 4);
  const wanted = min(min(order.length, MOST_STARTS), max(<i32>(BUDGET / climbCost), 8));
  let count = 0;
  while (count < wanted && weights[order[count]] > 0) count++;

  const slopes: F64s[] = [];
  for (let s = 0; s < count; s++) slopes.push(f64s(dimension));
  const normals = f64s(dimension);
  for (let j = 0; j < dimension; j++) {
    for (let sign = -1; sign <= 1; sign += 2) {
      normals[j] = sign;
      model.enter(normals);
      for (let s = 0; s < count; s++) slopes[s][j] += sign * model.score(example[order[s]]);
    }
    normals[j] = 0;
  }

  const any = f64s(dimension);
  any[0] = -1;
  const mean = f64s(dimension);
  const axes: F64s[] = [any];
  for (let s = 0; s < count; s++) {
    axes.push(unitOr(slopes[s], any));
    addScaled(mean, weights[order[s]] / weights[order[0]], axes[s + 1]);
  }
  axes[0] = unitOr(mean, any);
  return axes;
}
