// The stored states, cut down to the few factors that the changed loans follow. A quote then costs no more in a model
// with hundreds of factors than in one with three.
import type { StoredTail } from "../methods/simulation/stored-tail.js";
import type { ModelSetup } from "../wasm/boundary.js";
import { movingVectors, type Part } from "./touched.js";

/** A part's model, and each number of its state in every scenario. */
export interface OwnStates {
  model: ModelSetup;
  columns: Float64Array[];
}

/** Each factor's value in every scenario, once it has been asked for. All of them take as much room as the states. */
const known = new WeakMap<StoredTail, Map<number, Float64Array>>();

/**
 * A stored state has, for each period, the factors' normals and then any mixing variable's; and last those of any LGD
 * factors. Here each set of normals gives way to the factors' values, and the model's root to the identity.
 *
 * Nothing if the book lacks one of the factors, as under CreditRisk+ it lacks a sector that no row names.
 */
export function ownStates(tail: StoredTail, part: Part): OwnStates | undefined {
  const { model, book } = part;
  const { factorLoadings, dependence, migration } = model;
  const { start, factor } = factorLoadings;
  const followed = [...movingVectors(part)].flatMap((vector) => [
    ...factor.subarray(start[vector], start[vector + 1]),
  ]);
  // CreditRisk+ has a variance for each of the part's sectors, so it keeps them all.
  const used = dependence.gammaSectors ? [...book.factors.names.keys()] : [...new Set(followed)];
  const factors = used.map((own) =>
    dependence.gammaSectors?.variances[own] === 0 ? 0 : tail.factors.names.indexOf(book.factors.names[own]),
  );
  if (factors.includes(-1)) return undefined;

  const columns: Float64Array[] = [];
  const mixedPeriods = dependence.copula?.mixing ? (migration?.periods ?? 1) : 0;
  for (let at = 0, period = 0; at < tail.width; period++) {
    columns.push(...factors.map((one) => factorValues(tail, at, one)));
    at += tail.factors.rank;
    if (period < mixedPeriods) columns.push(combination(tail, at++, Float64Array.of(1)));
  }
  const rank = used.length;
  const root = new Float64Array(rank * rank);
  for (let own = 0; own < rank; own++) root[own * rank + own] = 1;
  const loadings = { ...factorLoadings, factor: factor.map((one) => Math.max(used.indexOf(one), 0)) };
  return { model: { ...model, factorLoadings: loadings, factors: { rank, root } }, columns };
}

/** From the normals that begin at `start` in each state. */
function factorValues(tail: StoredTail, start: number, factor: number): Float64Array {
  const { names, rank, root } = tail.factors;
  const values = known.get(tail) ?? known.set(tail, new Map()).get(tail)!;
  const key = start * names.length + factor;
  if (!values.has(key))
    values.set(key, combination(tail, start, root.subarray(factor * rank, (factor + 1) * rank)));
  return values.get(key)!;
}

function combination({ states, width }: StoredTail, start: number, weights: Float64Array): Float64Array {
  const values = new Float64Array(states.length / width);
  for (let s = 0, at = start; s < values.length; s++, at += width) {
    let value = 0;
    for (let j = 0; j < weights.length; j++) value += weights[j] * states[at + j];
    values[s] = value;
  }
  return values;
}
