// Sectors that fare unequally lose more than sectors that fare alike, so the edge of the tail bends towards the origin.
// To second order it is a paraboloid, as in the second-order reliability method of structural engineering.
import { F64s, f64s, loadPair, storePair } from "../../bridge/arrays";
import { fallingOrder } from "../../bridge/sort";
import { addScaled, dot, dotFrom, laneSum, rowOf, scaled, unitOr } from "../../bridge/vectors";
import { expPair } from "../../math/elementary";
import { both, clampPair, first, multiplyAdd } from "../../math/pair";
import { Outcomes } from "../../model/outcomes";
import { basisFrom } from "./quadrature-profile";

const CLIMBS = 3;
const DIFFERENCE_STEP = 0.25;
const SWEEPS = 4;
/** Of a curvature times the distance along the axis. At 1 the tail would part into two modes. */
const MOST_BEND = 0.55;

export interface TailEdge {
  /** Columns: the principal directions by falling curvature, and last the axis that points to the tail. */
  basis: F64s;
  /** By column; the last is 0. */
  curvatures: F64s;
}

export interface EdgeSearch {
  /** A unit vector near the tail's mode, and the edge's distance. */
  mode: F64s;
  radius: f64;
  /** States at which the loss may peak again, end to end. */
  peaks: F64s;
}

export interface FoundEdge extends TailEdge {
  /** The greatest ratio of a peak's loss to what the paraboloids give it. */
  surplus: f64;
}

/**
 * A change of variables in which that edge is flat, so that an integrand depends on little but the last variable, `t`.
 * With curvatures `k`, the others become `y = z / sqrt(1 - k t)`, which is their law on the paraboloid through `t`, and
 * the place along the axis is `t - q`, with `q = sum of k (y^2 - 1) / 2`. The ratio of densities is then a function of
 * `t` times `exp(-q^2 / 2)`. It is exact whatever the curvatures, which decide only the integral's error.
 */
export function bend(edge: TailEdge, flat: F64s, bent: F64s, normals: F64s): f64 {
  const size = flat.length;
  const along = flat[size - 1];
  let volume = both(1);
  let sag = both(0);
  let growth = both(0);
  for (let j = 0; j < size; j += 2) {
    const curvature = loadPair(edge.curvatures, j);
    const shortfall = clampPair(f64x2.mul(curvature, both(along)), -MOST_BEND, MOST_BEND);
    const width = f64x2.div(both(1), f64x2.sqrt(f64x2.sub(both(1), shortfall)));
    const y = f64x2.mul(width, loadPair(flat, j));
    const square = f64x2.mul(y, y);
    storePair(bent, j, y);
    volume = f64x2.mul(volume, width);
    sag = multiplyAdd(curvature, f64x2.sub(square, both(1)), sag);
    growth = multiplyAdd(shortfall, square, growth);
  }
  const q = laneSum(sag) / 2;
  bent[size - 1] = along - q;
  for (let j = 0; j < size; j++) normals[j] = dotFrom(edge.basis, j * size, bent, size);
  const ratio = first(expPair(both(q * (along - q / 2) - laneSum(growth) / 2)));
  return ratio * first(volume) * f64x2.extract_lane(volume, 1);
}

/** Finds the level surface of the conditional mean plus one deviation, by central differences. */
export function tailEdge(outcomes: Outcomes, search: EdgeSearch): FoundEdge {
  const size = search.mode.length;
  let axis = search.mode;
  let slope = 0.0;
  for (let climb = 0; climb < CLIMBS; climb++) {
    const gradient = f64s(size);
    for (let j = 0; j < size; j++) {
      const unit = f64s(size);
      unit[j] = 1;
      gradient[j] = difference(outcomes, scaled(axis, search.radius), unit);
    }
    axis = unitOr(gradient, axis);
    slope = dot(axis, gradient);
  }
  const across = size - 1;
  const reflection = basisFrom(axis);
  const directions: F64s[] = [];
  const hessian: F64s[] = [];
  for (let i = 0; i < across; i++) {
    directions.push(rowOf(reflection, i + 1, size));
    hessian.push(f64s(across));
    for (let j = 0; j <= i && slope > 0; j++) {
      for (let side = -1; side <= 1; side += 2) {
        const state = scaled(axis, search.radius);
        addScaled(state, side * DIFFERENCE_STEP, directions[i]);
        hessian[i][j] += (side * difference(outcomes, state, directions[j])) / (2 * DIFFERENCE_STEP * slope);
      }
      hessian[j][i] = hessian[i][j];
    }
  }
  diagonalise(hessian, directions);
  const strengths = f64s(across);
  for (let i = 0; i < across; i++) strengths[i] = abs(hessian[i][i]);
  const order = fallingOrder(strengths);
  const most = MOST_BEND / search.radius;
  const basis = f64s(size * size);
  const curvatures = f64s(size);
  for (let i = 0; i < size; i++) {
    const column = i < across ? directions[order[i]] : axis;
    if (i < across) curvatures[i] = min(max(hessian[order[i]][order[i]], -most), most);
    for (let j = 0; j < size; j++) basis[j * size + i] = column[j];
  }
  let surplus = 0.0;
  for (let peak = 0; peak * size < search.peaks.length; peak++) {
    const state = rowOf(search.peaks, peak, size);
    let along = dot(state, axis);
    for (let i = 0; i < across; i++) {
      const aside = dot(state, directions[order[i]]);
      along += (curvatures[i] * aside * aside) / 2;
    }
    surplus = max(surplus, stress(outcomes, state) / stress(outcomes, scaled(axis, along)));
  }
  return { basis, curvatures, surplus };
}

function stress(outcomes: Outcomes, state: F64s): f64 {
  outcomes.enter(state);
  outcomes.takeMoments();
  return outcomes.mean + Math.sqrt(outcomes.variance);
}

/** Overwrites `state`. */
function difference(outcomes: Outcomes, state: F64s, direction: F64s): f64 {
  addScaled(state, DIFFERENCE_STEP, direction);
  const ahead = stress(outcomes, state);
  addScaled(state, -2 * DIFFERENCE_STEP, direction);
  return (ahead - stress(outcomes, state)) / (2 * DIFFERENCE_STEP);
}

/** Jacobi's rotations of a symmetric matrix, and of the `directions` that it is written in. */
function diagonalise(matrix: F64s[], directions: F64s[]): void {
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let p = 0; p < matrix.length; p++) {
      for (let q = 0; q < p; q++) {
        if (matrix[p][q] == 0) continue;
        const cotangent = (matrix[p][p] - matrix[q][q]) / (2 * matrix[p][q]);
        const tangent = copysign(1 / (abs(cotangent) + Math.sqrt(1 + cotangent * cotangent)), cotangent);
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        for (let j = 0; j < matrix.length; j++) rotate(matrix[p], j, matrix[q], j, cosine, tangent);
        for (let j = 0; j < matrix.length; j++) rotate(matrix[j], p, matrix[j], q, cosine, tangent);
        for (let j = 0; j <= matrix.length; j++) rotate(directions[p], j, directions[q], j, cosine, tangent);
      }
    }
  }
}

function rotate(a: F64s, i: i32, b: F64s, j: i32, cosine: f64, tangent: f64): void {
  const old = a[i];
  a[i] = cosine * (old + tangent * b[j]);
  b[j] = cosine * (b[j] - tangent * old);
}
