import { compile } from "../../scripts/compile.mjs";
import { Engine } from "../../src/wasm/engine.js";

/**
 * Compiles probes/NAME.ts, an entry that never ships, with the product's flags but unoptimised, which is quicker. To
 * reach other kernels from a test, add a file there that exports `call(name, input)`, as assembly/index.ts does. A test
 * file compiles only its own.
 */
export async function loadProbe(name: string): Promise<Engine> {
  const binary = await compile({
    entries: [`test/assembly/probes/${name}.ts`, "assembly/bridge/exports.ts"],
    flags: ["--optimizeLevel", "0"],
  });
  return new Engine(new WebAssembly.Module(binary));
}
