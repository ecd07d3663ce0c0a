import { base64 } from "./binary.js";

let compiled: WebAssembly.Module | undefined;

/** The kernels, compiled on first use from a base64 copy: no URL is resolved, so no bundler can break it. */
export function kernelModule(): WebAssembly.Module {
  return (compiled ??= new WebAssembly.Module(decode(base64)));
}

function decode(encoded: string): Uint8Array<ArrayBuffer> {
  // Where there is a Buffer, it saves a cold process the milliseconds of the loop below.
  if (globalThis.Buffer) return globalThis.Buffer.from(encoded, "base64");
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
