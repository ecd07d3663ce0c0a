import { packed } from "./extras.binary.js";
import { unpack } from "./unpack.js";
import { compile } from "./unsupported.js";

let compiled: WebAssembly.Module | undefined;

/** Compiled on first use. */
export function extrasModule(): WebAssembly.Module {
  return (compiled ??= compile(unpack(packed)));
}
