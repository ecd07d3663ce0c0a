import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";
import { root } from "./files.mjs";

// TypeScript, ESLint and Prettier reject a decorator on a function, so the source writes it as a comment.
const revealDecorators = (source) => source.replace(/^(\s*)\/\/ (@(?:inline|global|lazy))$/gm, "$1$2");

// asc wants such a field to start with a value, or else checks it for null at every access. A literal replaces the 0.
const REFERENCE_FIELD = /^( {2}\w+): ([A-Z]\w*(?:\[\]|<.*>)?|string);/gm;

// AssemblyScript makes an object from a literal only if its type is a class. The source declares such records as
// interfaces, so that TypeScript reports a field that a literal leaves out, which asc would set to 0.
const recordsAsClasses = (source) =>
  source.replace(
    /^(export )?interface (.*?^\})/gms,
    (_, exported = "", rest) =>
      `${exported}class ${rest.replace(REFERENCE_FIELD, "$1: $2 = changetype<$2>(0);")}`,
  );

// The arena takes the stub runtime's place. For a runtime named by its path, asc would assume a collector: it would
// keep a shadow stack in every hot loop, and leave new arrays unzeroed.
asc.libraryFiles["rt/index-stub"] = "";

// Math.log has two forms, equally accurate. This picks the one whose tables do not add 4 kB to every bundle.
asc.libraryFiles.math = asc.libraryFiles.math.replace(
  /ASC_SHRINK_LEVEL < 1(?=\) \{\s*return log_lut)/,
  "false",
);

function readFile(name, folder) {
  try {
    return recordsAsClasses(revealDecorators(readFileSync(resolve(folder, name), "utf8")));
  } catch {
    return null; // asc probes several paths for each import
  }
}

/** Compiles AssemblyScript with the flags in asconfig.json. Sorted by name, like functions lie together and compress better. */
export async function compile({ entries, flags = [] }) {
  const config = JSON.parse(readFileSync(resolve(root, "asconfig.json"), "utf8"));
  config.entries = [...entries, "assembly/bridge/arena.ts"];
  let binary;
  const { error, stderr } = await asc.main(["--baseDir", root, "--outFile", "kernels.wasm", ...flags], {
    readFile: (name, folder) => (name === "asconfig.json" ? JSON.stringify(config) : readFile(name, folder)),
    writeFile: (name, contents) => void (name.endsWith(".wasm") && (binary = contents)),
  });
  if (error) throw new Error(`${stderr.toString()}\n${error.message}`);
  return binary;
}
