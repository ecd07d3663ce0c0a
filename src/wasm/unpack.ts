import { compile } from "./unsupported.js";

export function compileBase64(encoded: string): WebAssembly.Module {
  return compile(decodeBase64(encoded));
}

export function decodeBase64(encoded: string): Uint8Array<ArrayBuffer> {
  // Where there is a Buffer, it saves a cold process the milliseconds of the loop below.
  if (globalThis.Buffer) return globalThis.Buffer.from(encoded, "base64");
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
