import { compileBase64 } from "./base64.js";
import { base64 } from "./kernels.binary.js";

let compiled: WebAssembly.Module | undefined;

/** The kernels, compiled on first use from a base64 copy: no URL is resolved, so no bundler can break it. */
export function kernelModule(): WebAssembly.Module {
  return (compiled ??= compileBase64(base64));
}
