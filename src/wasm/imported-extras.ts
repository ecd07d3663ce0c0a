// Stands in for embedded-extras.ts in the build for workerd.
import compiled from "./extras.wasm";

export function extrasModule(): WebAssembly.Module {
  return compiled;
}
