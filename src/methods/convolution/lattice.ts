// What the convolution and the CreditRisk+ recursion have in common in choosing a lattice.
import { jobError } from "../../job/faults.js";
import type { Lattice, ModelSetup } from "../../wasm/boundary.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";

export const MOST_POINTS = 1 << 20;
/** A rounded lattice goes this many times as far as a threshold, because the bounds on its probability look past it. */
export const PAST_THRESHOLD = 1.05;
/** Exact figures are worth this many times the work of rounded ones. */
export const EXACT_PREMIUM = 4;
/** Takes a round unit to the next: 1 to 2, 2 to 5, and 5 to 10. */
const COARSENING = 2.6;

export interface LatticePlan {
  lattice: Lattice;
  /** Nanoseconds of one core. */
  cost: number;
  /** The limits forced a coarser lattice than the tolerance asks for. */
  isCoarse?: boolean;
}

interface Choices<Plan> {
  plan(unit: number, isRounded: boolean): Plan;
  /** The plan with a round unit that should meet the tolerance. */
  rounded(): Plan;
  isAffordable(plan: Plan): boolean;
  canCoarsen(plan: Plan): boolean;
  /** An exact lattice that costs no more is always taken: if the job names the method, and under `auto`. */
  exactWork: { chosen: number; auto: number };
}

/** The user's lattice; else that of the book's `ownUnit`, if it has one and that is quick; else a rounded one. */
export function chooseLattice<Plan extends LatticePlan>(
  { job: { method }, contributions }: Problem,
  ownUnit: number,
  { plan, rounded, isAffordable, canCoarsen, exactWork }: Choices<Plan>,
): Plan {
  if (method.type === "convolution" && method.lossUnit)
    return plan(method.lossUnit, !dividesUnit(method.lossUnit, ownUnit));
  const own = ownUnit > 0 ? plan(ownUnit, false) : undefined;
  const exact = own && isAffordable(own) ? own : undefined;
  if (exact && exact.cost <= (method.type === "auto" ? exactWork.auto : exactWork.chosen)) return exact;
  // `auto` takes no contributions from a rounded lattice.
  if (exact && method.type === "auto" && contributions) return exact;
  let other = rounded();
  while (!isAffordable(other) && canCoarsen(other))
    other = { ...plan(roundBelow(COARSENING * other.lattice.unit), true), isCoarse: true };
  return exact && exact.cost <= EXACT_PREMIUM * other.cost ? exact : other;
}

/** The model, with a continuous LGD put on the lattice wherever small losses would not smooth a coarser law. */
export function latticeModel(problem: Problem): ModelSetup {
  const { model } = problem;
  if (!model.randomLgd || !profileOf(problem).isContinuous) return model;
  return { ...model, lgdGrid: { grain: profileOf(problem).blur / 2, mostPoints: 1, scale: 0 } };
}

/** A pass can show that the job needs a longer lattice than the first, and one that is out of reach. */
export function refuseLattice(objection: string | undefined): void {
  if (objection === undefined) return;
  const message = `Convolution cannot take this job: ${objection}. Use importance-sampling.`;
  throw jobError("unsuitable-method", "method", message);
}

/** Whether a book whose losses are multiples of `own` lies on a lattice of `unit`. */
function dividesUnit(unit: number, own: number): boolean {
  const parts = own / unit;
  return parts >= 0.5 && Math.abs(parts - Math.round(parts)) <= 1e-13 * parts;
}

/** The largest of 1, 2 and 5 times a power of ten that is not above `amount`. */
export function roundBelow(amount: number): number {
  const [digits, exponent] = amount.toExponential().split("e");
  return Number(`${[5, 2].find((digit) => digit <= Number(digits)) ?? 1}e${exponent}`);
}
