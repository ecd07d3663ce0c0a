import { compileBase64 } from "./base64.js";
import { base64 } from "./extras.binary.js";

export function extrasModule(): WebAssembly.Module {
  return compileBase64(base64);
}
