// Stands in for highs.ts in every build. HiGHS would look for its WebAssembly file beside its script, where no bundler puts it.
import type { Highs, InitOptions } from "highs";
// @ts-expect-error -- scripts/embedded.mjs makes this module from the WebAssembly file.
import packed from "highs/runtime";
import { unpack } from "../wasm/unpack.js";
import { loadHighs as load } from "./highs.js";

export async function loadHighs(): Promise<Highs> {
  const compiled = await WebAssembly.compile(unpack(packed));
  return new Promise((resolve, reject) => {
    // This is Emscripten's hook, which has no way of its own to report a failure.
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (made: WebAssembly.Instance) => void) =>
      WebAssembly.instantiate(compiled, imports).then(receive).catch(reject);
    load({ instantiateWasm } as InitOptions).then(resolve, reject);
  });
}
