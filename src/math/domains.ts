import { badArgument } from "../job/refusals.js";
import { show } from "../job/wording.js";

/** An argument's name, and the closed range that it must lie in. */
export type Domain = readonly [name: string, least: number, most: number];

export const anyNumber = (name: string): Domain => [name, -Infinity, Infinity];
export const fraction = (name: string): Domain => [name, 0, 1];

/** Within these limits no product or ratio of shapes overflows. */
export const shape = (name: string, most = 1e100): Domain => [name, 1e-100, most];

export function checkNumber(caller: string, domain: Domain, value: unknown): void {
  if (typeof value !== "number" || !(value >= domain[1] && value <= domain[2])) refuse(caller, domain, value);
}

export function checkEach(caller: string, [name, least, most]: Domain, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] >= least && values[i] <= most)) refuse(caller, [`${name}[${i}]`, least, most], values[i]);
  }
}

/** Unlike `instanceof`, this knows arrays from another realm, such as a frame or a test runner's sandbox. */
export function isFloat64Array(value: unknown): value is Float64Array {
  return ArrayBuffer.isView(value) && (value as Float64Array)[Symbol.toStringTag] === "Float64Array";
}

function refuse(caller: string, [name, least, most]: Domain, value: unknown): never {
  const range = least === -Infinity ? "" : ` from ${least} to ${most}`;
  throw badArgument(caller, `${name} is ${show(value)}, but must be a number${range}.`);
}
