import { F64s, f64s, I32s } from "../../bridge/arrays";
import { addScaled, rowOf, scaled, setRow, unitOr } from "../../bridge/vectors";
import { Regimes } from "../../model/dependence/dependence";
import { Model } from "../../model/model";
import { Outcomes } from "../../model/outcomes";
import { kinkSteepness } from "../credit-risk-plus/kinks";
import { normalQuantile } from "../../math/normal";
import {
  axesOf,
  distancesOf,
  findModes,
  Mode,
  ModelAtLevels,
  radiiOf,
  TailModes,
} from "../../simulation/importance/modes";
import { DefaultLosses } from "./default-losses";

const MOST_GRID_DIMENSIONS = 4;
/** States beyond the cutoff have `exp(-this / 2)`, about 1e-8, of the tail's probability. */
const CUTOFF_MARGIN = 37.0;
/**
 * In one dimension, a PD that rises within this width gets extra nodes about its rise, a focus, and not a finer step.
 */
const NARROW = 0.05;
const RARE_PD = 0.1;
/** A PD that rises within this width is taken as a jump, and the line is cut there: a break. */
const ABRUPT = 1e-5;
const MOST_BREAKS = 4096;
const MOST_FOCI = 64;
const NUDGE = 1e-4;
/** A name's PD responds to the mixing variable only while its scaled threshold is within this many deviations of 0. */
const TURNING_SCORE = 2.0;
const JUMP_CUTOFF = 5.0;
const JUMP_STEP = 0.5;
/** Caps the sharpness of an LGD with no noise of its own, which would otherwise be infinite. */
const MOST_LGD_SHARPNESS = 100.0;

export interface QuadratureProfile extends TailModes {
  /** The class of each name, or -1 if its loss is not random. And how many obligors each class has. */
  classOf: I32s;
  counts: F64s;
  /** How many outcomes an obligor has. */
  width: i32;
  /** 1 if the outcomes are quadrature points of a continuous LGD law, and not atoms that can really happen. */
  isContinuous: i32;
  /** 1 if the outcomes' losses are the same in every state. */
  areLossesFixed: i32;
  /** `widest` and `blur` of `DefaultLosses`, if some LGD is random. */
  widestLgd: f64;
  blur: f64;
  dimension: i32;
  /** How many values of a discrete mixing variable each node is taken in, or else 1. */
  regimes: i32;
  /** Nanoseconds to enter a state, beyond those of plain defaults: for factors, periods, hazard rates and driven LGDs. */
  enterCost: f64;
  /** For the job's levels in rising order: how far out, in deviations of the state, the tail begins. */
  radii: F64s;
  /** States further out than this are left out. */
  cutoff: f64;
  /** How far the factors move the loss in the tail, in conditional deviations: large for a granular book. */
  tailSharpness: f64;
  /** For the sector tables: the steepest slope of a score in its index, and the least and greatest mean of an index. */
  steepestSlope: f64;
  lowestIndex: f64;
  highestIndex: f64;
  /** 1 if a normal draws the mixing variable; and how quickly the log of the thresholds' scale moves with it. */
  hasMixingNormal: i32;
  scaleSlope: f64;
  /** The rest are empty beyond a few dimensions. The axes of a grid, as rows, of which the first points to the tail. */
  basis: F64s;
  /** By axis, how quickly these move: the book's conditional law, a large name's loss on default, and any one PD. */
  sharpnesses: F64s;
  lgdSharpnesses: F64s;
  steepnesses: F64s;
  /** In one dimension: the states at which a PD jumps, and those about which one rises within a narrow width. */
  breaks: F64s;
  foci: F64s;
  focusWidths: F64s;
}

/**
 * What the choice of a quadrature grid depends on. A mode search finds where the tail lies, and the grid is rotated
 * towards it. Each axis then needs a step that is short beside the distance over which the conditional loss
 * distribution moves by its own deviation.
 */
export function quadratureProfile(input: ModelAtLevels): QuadratureProfile {
  const outcomes = new Outcomes(new Model(input.model, Regimes.Apart));
  const model = outcomes.model;
  const dimension = model.dimension;
  const radii = radiiOf(input.levels);
  const radius = max(radii[radii.length - 1], 1);
  const modes = findModes(model, radius);

  let furthest = radius;
  let steepestSlope = 0.0;
  let rarestPd = RARE_PD;
  let deepest = -normalQuantile(RARE_PD);
  for (let c = 0; c < outcomes.size; c++) {
    // A name that is rarer than every level still counts in the ES, and defaults about this far out.
    const name = outcomes.examples[c];
    const pd = model.pd[name];
    steepestSlope = max(steepestSlope, abs(model.slope[name]));
    if (pd > 0 && pd < rarestPd) deepest = -normalQuantile((rarestPd = pd));
    if (pd > 0 && pd < RARE_PD && model.rho[name] * deepest * deepest > furthest * furthest)
      furthest = max(furthest, -Math.sqrt(model.rho[name]) * normalQuantile(pd));
  }
  for (let m = 0; m < modes.length; m++) furthest = max(furthest, modes[m].distance - 1);
  // Halfway to the lowest level, since the tail of a lumpy book owes little to the factors.
  outcomes.enter(scaled(modes[0].axis, radii[0] / 2));
  const losses = model.randomLgd ? new DefaultLosses(outcomes) : null;
  const enterCost = outcomes.enterCost();
  const tailSharpness = new Sharpness(outcomes, scaled(modes[0].axis, radius), modes[0].axis).ofMean;

  const mixingNormal = model.dependence.mixingNormal;
  const mixingAxis = f64s(dimension);
  model.enter(mixingAxis);
  let lowestIndex = Infinity;
  let highestIndex = -Infinity;
  for (let sector = 0; sector < model.factorLoadings.size; sector++) {
    const index = model.factorLoadings.index(sector, model.state.factors);
    lowestIndex = min(lowestIndex, index);
    highestIndex = max(highestIndex, index);
  }
  if (mixingNormal >= 0) mixingAxis[mixingNormal] = 1;

  const axes = dimension > MOST_GRID_DIMENSIONS ? 0 : dimension;
  const basis = axes > 0 ? basisFrom(modes[0].axis) : f64s(0);
  const sharpnesses = f64s(axes);
  const steepnesses = f64s(axes);
  const lgdSharpnesses = f64s(axes);
  const foci: f64[] = [];
  const focusWidths: f64[] = [];
  const breaks: f64[] = [];
  for (let axis = 0; axis < axes; axis++) {
    const along = rowOf(basis, axis, dimension);
    sharpnesses[axis] = greatestSharpness(outcomes, modes, radius, along);
    lgdSharpnesses[axis] = lgdSharpness(outcomes, modes[0].axis, radii, along);
    // Each regime has its own places at which names default.
    for (let regime = model.dependence.regimeWeights.length - 1; regime >= 0; regime--) {
      model.dependence.regime = regime;
      steepnesses[axis] = max(steepnesses[axis], steepness(outcomes, along, foci, focusWidths, breaks));
    }
  }
  return {
    modes: axesOf(modes),
    modeDistances: distancesOf(modes),
    classOf: outcomes.classOf,
    counts: outcomes.count,
    width: outcomes.width,
    isContinuous: i32(model.severity.isContinuous),
    areLossesFixed: i32(outcomes.areLossesFixed),
    widestLgd: losses ? losses.widest : 0,
    blur: losses ? losses.blur : 0,
    dimension,
    regimes: model.dependence.regimeWeights.length,
    enterCost,
    radii,
    cutoff: Math.sqrt(furthest * furthest + CUTOFF_MARGIN + 2 * (dimension - 1)),
    tailSharpness,
    steepestSlope,
    lowestIndex,
    highestIndex,
    hasMixingNormal: i32(mixingNormal >= 0),
    scaleSlope: scaleSlope(model, mixingAxis),
    basis,
    sharpnesses,
    lgdSharpnesses,
    steepnesses,
    breaks: StaticArray.fromArray(breaks),
    foci: StaticArray.fromArray(foci),
    focusWidths: StaticArray.fromArray(focusWidths),
  };
}

/**
 * How many of its own deviations the conditional loss moves for a unit step along an axis. `ofMean` compares the move
 * of the book's mean with the book's deviation. `ofLaw` is the root of the Fisher information in all the defaults,
 * which is never less. A grid needs the second, since one giant's variance would hide a fine pool that moves quickly.
 */
class Sharpness {
  ofMean: f64 = 0;
  ofLaw: f64 = 0;

  constructor(outcomes: Outcomes, normals: F64s, axis: F64s) {
    outcomes.enter(normals);
    outcomes.takeMoments();
    const means = scaled(outcomes.means, 1);
    const variances = scaled(outcomes.variances, 1);
    addScaled(normals, NUDGE, axis);
    outcomes.enter(normals);
    outcomes.takeMoments();
    let move = 0.0;
    let information = 0.0;
    for (let c = 0; c < outcomes.size; c++) {
      const own = (outcomes.means[c] - means[c]) / NUDGE;
      const variance = max(variances[c], outcomes.variances[c]);
      if (variance == 0 || abs(outcomes.model.slope[outcomes.examples[c]]) * NARROW > 1) continue;
      move += outcomes.count[c] * own;
      information += (outcomes.count[c] * own * own) / variance;
    }
    if (outcomes.variance > 0) this.ofMean = abs(move) / Math.sqrt(outcomes.variance);
    this.ofLaw = Math.sqrt(information);
  }
}

function greatestSharpness(outcomes: Outcomes, modes: Mode[], radius: f64, axis: F64s): f64 {
  let greatest = 0.0;
  for (let m = 0; m < min(modes.length, 8); m++) {
    for (let distance = max(radius, modes[m].distance) + 0.5; distance > 0; distance -= 1.5) {
      greatest = max(greatest, new Sharpness(outcomes, scaled(modes[m].axis, distance), axis).ofLaw);
    }
  }
  return greatest;
}

/** How quickly a large name's loss on default moves along `axis`. On too coarse a rule, each state shows as an atom. */
function lgdSharpness(outcomes: Outcomes, mode: F64s, radii: F64s, axis: F64s): f64 {
  if (outcomes.areLossesFixed) return 0;
  let greatest = 0.0;
  if (outcomes.width > 1 && !outcomes.model.severity.isContinuous) {
    // The chances of real outcomes can jump anywhere, and for a whole pool at once.
    outcomes.enter(scaled(axis, -JUMP_CUTOFF));
    for (let distance = -JUMP_CUTOFF, before = new DefaultLosses(outcomes); distance < JUMP_CUTOFF;) {
      outcomes.enter(scaled(axis, (distance += JUMP_STEP)));
      const after = new DefaultLosses(outcomes);
      greatest = max(greatest, before.distanceTo(after, 0) / JUMP_STEP);
      before = after;
    }
  }
  for (let distance = radii[0] / 2; distance <= max(radii[radii.length - 1], 1); distance += 1) {
    const normals = scaled(mode, distance);
    outcomes.enter(normals);
    const before = new DefaultLosses(outcomes);
    addScaled(normals, NUDGE, axis);
    outcomes.enter(normals);
    greatest = max(greatest, before.distanceTo(new DefaultLosses(outcomes), before.smoothBlur) / NUDGE);
  }
  return min(greatest, MOST_LGD_SHARPNESS);
}

/** The steepest slope of any one name's score along `axis`, but for the few in one dimension that get a focus or a break. */
function steepness(outcomes: Outcomes, axis: F64s, foci: f64[], focusWidths: f64[], breaks: f64[]): f64 {
  const model = outcomes.model;
  const scores = f64s(outcomes.size);
  const stretch = scaleSlope(model, axis);
  model.enter(f64s(axis.length));
  for (let c = 0; c < outcomes.size; c++) scores[c] = model.score(outcomes.examples[c]);
  const scale = model.state.scale;
  model.enter(axis);
  model.state.scale = scale;
  let steepest = kinkSteepness(model);
  for (let c = 0; c < outcomes.size; c++) {
    const slope = model.score(outcomes.examples[c]) - scores[c];
    if (!isFinite(slope)) continue;
    if (axis.length == 1 && abs(slope) * NARROW > 1) {
      const focus = (-scores[c] / slope) * axis[0];
      if (foci.includes(focus) || breaks.includes(focus)) continue;
      if (abs(slope) * ABRUPT > 1 && breaks.length < MOST_BREAKS) {
        breaks.push(focus);
        continue;
      }
      if (foci.length < MOST_FOCI) {
        foci.push(focus);
        focusWidths.push(1 / (abs(slope) * Math.sqrt(outcomes.count[c])));
        continue;
      }
    }
    const factorSlope = model.slope[outcomes.examples[c]];
    const turning = TURNING_SCORE * Math.sqrt(1 + factorSlope * factorSlope);
    steepest = max(steepest, abs(slope) + stretch * min(abs(scores[c]), turning));
  }
  return steepest;
}

/** How quickly the logarithm of the thresholds' scale moves along `axis`, at its quickest. */
function scaleSlope(model: Model, axis: F64s): f64 {
  let steepest = 0.0;
  for (let distance = -4.0, before = 0.0; distance <= 4; distance += 1) {
    model.enter(scaled(axis, distance));
    if (before > 0) steepest = max(steepest, abs(Math.log(model.state.scale / before)));
    before = model.state.scale;
  }
  return steepest;
}

/** An orthonormal basis whose first vector is `axis` or its opposite: the rows of a Householder reflection. */
export function basisFrom(axis: F64s): F64s {
  const dimension = axis.length;
  const mirror = scaled(axis, axis[0] < 0 ? -1 : 1);
  mirror[0] += 1;
  const unit = unitOr(mirror, axis);
  const basis = f64s(dimension * dimension);
  for (let row = 0; row < dimension; row++) {
    const vector = scaled(unit, -2 * unit[row]);
    vector[row] += 1;
    setRow(basis, row, vector);
  }
  return basis;
}
