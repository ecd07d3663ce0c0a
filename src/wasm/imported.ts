// Stands in for embedded.ts in the build for workerd, which forbids compiling bytes but imports a compiled module.
import compiled from "./kernels.wasm";

export function kernelModule(): WebAssembly.Module {
  return compiled;
}
