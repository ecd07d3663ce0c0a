// WebAssembly as text, in files that the builds share so that the package holds each once. They are CommonJS, which
// both module systems and every bundler can load.
import { Zstd } from "@hpcc-js/wasm-zstd";
import { build } from "esbuild";
import { copyFileSync, readFileSync } from "node:fs";
import { COMMON, COMMON_JS, substitute, withEmptyMap } from "./bundles.mjs";
import { replaceFile } from "./files.mjs";

/** HiGHS's loader is given its module, so it needs none of its means to find and read one. */
const HIDDEN = [
  "globalThis.process",
  "__filename",
  "__dirname",
  "fetch",
  "XMLHttpRequest",
  "globalThis.XMLHttpRequest",
  "define",
];

const highsPlugin = {
  name: "highs",
  setup(build) {
    // The CommonJS loader, since the other needs import.meta.
    build.onResolve({ filter: /^highs$/ }, ({ path, kind, resolveDir }) =>
      kind === "require-call" ? undefined : build.resolve(path, { kind: "require-call", resolveDir }),
    );
    build.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: "absent" }));
    build.onLoad({ filter: /^/, namespace: "absent" }, () => ({ contents: "" }));
    build.onLoad({ filter: /\.wasm$/ }, async ({ path }) => {
      const text = Buffer.from((await Zstd.load()).compress(readFileSync(path), 17)).toString("base64");
      return { contents: withEmptyMap(`export default "${text}";`) };
    });
  },
};

export async function bundleEmbedded() {
  const reExport = (name, names) => ({
    stdin: { contents: `export { ${names} } from "./src/wasm/${name}.binary.js";`, resolveDir: "." },
    outfile: `dist/embedded/${name}.cjs`,
  });
  const highs = {
    entryPoints: ["src/optimize/embedded-highs.ts"],
    // A page with no bundler loads this as an ES module, which has no `module`, and must end in .js.
    outfile: "dist/embedded/highs.js",
    format: "iife",
    globalName: "highs",
    footer: {
      js: 'if (typeof module === "object") module.exports.loadHighs = highs.loadHighs; else globalThis[Symbol.for("credit-tail.highs")] = highs.loadHighs;',
    },
    define: Object.fromEntries(HIDDEN.map((name) => [name, "undefined"])),
  };
  // For this platform esbuild lists the exports in a form that Node's import can read.
  const options = { ...COMMON, ...COMMON_JS, platform: "node", external: [], minify: true };
  for (const file of [reExport("kernels", "packed, digest"), reExport("extras", "packed"), highs])
    await build({ ...options, ...file, plugins: [highsPlugin, substitute({})] });
  replaceFile("dist/embedded/package.json", '{ "type": "commonjs" }\n');
  // workerd imports these, and the command reads the first.
  for (const name of ["kernels", "extras"]) copyFileSync(`build/${name}.wasm`, `dist/${name}.wasm`);
}
