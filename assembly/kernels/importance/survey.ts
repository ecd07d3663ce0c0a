import { F64s, f64s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";
import { identity } from "../../bridge/sort";
import { scaled } from "../../bridge/vectors";

import { Model } from "../../conditional/model";
import { withReach } from "../contagion/reach";
import { radiiOf, withModes } from "./modes";
import { modesInRegimes } from "./regime-modes";
import { fillMoments } from "./sketch";

/** Names left untwisted may raise the second moment of the weights by `exp` of this. */
const UNTWISTED_INFLATION = 0.4;
/** The twist that the tail calls for, times the size of a name left untwisted, may be at most this. */
const UNTWISTED_TILT = 1.0;
const STEP = 0.25;
/** Sizes are classed by their exponent and first two bits. */
const CLASS_SHIFT = 50;
const CLASSES = 1 << (63 - CLASS_SHIFT);

/** What importance sampling needs to know before its pilot: where the tail lies, and which names to twist. */
export function survey(input: Message): Message {
  const model = withReach(new Model(input), input);
  const radii = radiiOf(input.doubles("levels"));
  const radius = max(radii[radii.length - 1], 1);

  const modes = modesInRegimes(model, radius);
  return withModes(new Message(), modes)
    .withDoubles("radii", radii)
    .withDoubles("reference", scaled(modes[0].axis, 0.9 * radius))
    .withNumber("stress", modes[0].stress)
    .withNumber("twistFrom", smallestTwistedSize(model, modes[0].axis, radius));
}

/**
 * Twisting a name costs its PD in every state, and gains nothing while its noise is small beside the swing of the
 * factors. In a normal approximation the tail calls for a twist of `radius / sd`, and leaving a variance `V` untwisted
 * costs `exp(twist^2 V)`. This finds the largest set of small names that passes those tests by itself.
 */
function smallestTwistedSize(model: Model, axis: F64s, radius: f64): f64 {
  const names = identity(model.size);
  const nearer = f64s(model.size);
  const further = f64s(model.size);
  const nearerVariances = f64s(model.size);
  const furtherVariances = f64s(model.size);
  model.enter(scaled(axis, radius - STEP));
  fillMoments(model, names, nearer, nearerVariances);
  model.enter(scaled(axis, radius + STEP));
  fillMoments(model, names, further, furtherVariances);

  const swings = f64s(CLASSES);
  const variances = f64s(CLASSES);
  let last = -1;
  for (let name = 0; name < model.size; name++) {
    if (!model.canLose(name) || model.isCertain(name)) continue;
    const size = model.ladders ? model.ladders!.size[name] : model.severity.typical[name];
    const sizeClass = <i32>(reinterpret<u64>(size) >> CLASS_SHIFT);
    swings[sizeClass] += (model.count[name] * (further[name] - nearer[name])) / (2 * STEP);
    variances[sizeClass] += (model.count[name] * (nearerVariances[name] + furtherVariances[name])) / 2;
    last = max(last, sizeClass);
  }

  let smallest = 0.0;
  let swing = 0.0;
  let variance = 0.0;
  for (let sizeClass = 0; sizeClass <= last; sizeClass++) {
    swing += swings[sizeClass];
    variance += variances[sizeClass];
    const twist = radius / Math.sqrt(swing * swing + variance);
    const bound = reinterpret<f64>((<u64>(sizeClass + 1)) << CLASS_SHIFT);
    if (twist * twist * variance <= UNTWISTED_INFLATION && twist * bound <= UNTWISTED_TILT) smallest = bound;
  }
  return smallest;
}
