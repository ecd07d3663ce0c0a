import { base64 } from "./binary.js";

let compiled: WebAssembly.Module | undefined;

/** The kernels, compiled on first use from a base64 copy: no URL is resolved, so no bundler can break it. */
export function kernelModule(): WebAssembly.Module {
  if (compiled) return compiled;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return (compiled = new WebAssembly.Module(bytes));
}
