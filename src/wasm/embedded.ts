import { packed } from "./kernels.binary.js";
import { unpack } from "./unpack.js";
import { compile } from "./unsupported.js";

let compiled: WebAssembly.Module | undefined;

/** Compiled on first use. */
export function kernelModule(): WebAssembly.Module {
  return (compiled ??= compile(unpack(packed)));
}
