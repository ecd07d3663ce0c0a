// What goes into dist/, and how. The paths are from the root of the checkout.
import { build } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";
import { basename, relative, resolve } from "node:path";
import { replaceFile } from "./files.mjs";

/** Each is `src/NAME/index.ts`, published as `credit-tail/NAME` by the pattern in package.json. */
export const SUBPATHS = ["math", "calibrate", "manage", "optimize", "report", "pricing"];
/** These are built for Node only, and package.json names each. */
export const NODE_SUBPATHS = ["bullmq"];
/** The optional peers. All else is bundled. */
export const EXTERNAL = ["bullmq", "ioredis"];

/** The modules that differ by host. The library imports each by a name that `imports` in package.json resolves. */
const BY_HOST = {
  "run/node/local": "#local",
  "wasm/embedded": "#kernels",
  "wasm/embedded-extras": "#extras",
};
const HOST_MODULES = {
  "host-node-local": "src/run/node/local.ts",
  "host-web-local": "src/run/web/local.ts",
  "host-workerd-local": "src/run/local.ts",
  "host-embedded-kernels": "src/wasm/embedded.ts",
  "host-embedded-extras": "src/wasm/embedded-extras.ts",
  "host-workerd-kernels": "src/wasm/imported.ts",
  "host-workerd-extras": "src/wasm/imported-extras.ts",
};

export const IN_PAGES = { "run/node/local": "run/web/local" };

/** These hold the large libraries and none of our classes, so each is a file of its own that imports nothing. */
const STANDALONE = {
  workbook: "src/input/workbook.ts",
  parquet: "src/input/parquet.ts",
  "report-page": "src/report/page.ts",
  xlsx: "src/sheets/xlsx.ts",
};

const FOR_JSDOM = { inject: ["scripts/web-globals.mjs"] };

export const COMMON = {
  bundle: true,
  target: "es2022",
  sourcemap: true,
  // The libraries' builds for browsers need nothing of Node, and run there too.
  platform: "browser",
  external: ["node:*", "#*", "*.wasm", ...EXTERNAL],
  // Plot shifts lines by half a pixel on some screens, unless it sees no window.
  define: { window: "undefined" },
};
// import() from CommonJS would start Node's ES module loader, which takes milliseconds.
export const COMMON_JS = {
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  supported: { "dynamic-import": false },
};

const EMPTY_MAP = btoa('{"version":3,"sources":["bundled"],"sourcesContent":[""],"mappings":"AAAA"}');
export const withEmptyMap = (text) =>
  `${text}\n//# sourceMappingURL=data:application/json;base64,${EMPTY_MAP}`;

/** Replaces modules of src/: by another module, or by a built file, whose name starts with a dot or #. */
export const substitute = (twins) => ({
  name: "substitute",
  setup(build) {
    const byPath = new Map(Object.entries(twins).map(([from, to]) => [resolve("src", from), to]));
    build.onResolve({ filter: /^\..*\.(js|wasm)$/ }, ({ path, resolveDir }) => {
      const twin = byPath.get(resolve(resolveDir, path.replace(/\.js$/, "")));
      if (twin)
        return /^[.#]/.test(twin) ? { path: twin, external: true } : { path: resolve(`src/${twin}.ts`) };
    });
    // Other packages and the embedded WebAssembly would make the source maps four times as large.
    build.onLoad({ filter: /node_modules.*js$|\.binary\.ts$/ }, ({ path }) => ({
      contents: withEmptyMap(readFileSync(path, "utf8")),
      loader: "default",
    }));
  },
});

const standaloneIn = (folder, ending) => ({
  "input/workbook": `${folder}/workbook.${ending}`,
  "input/parquet": `${folder}/parquet.${ending}`,
  "report/page": `${folder}/report-page.${ending}`,
  "sheets/xlsx": `${folder}/xlsx.${ending}`,
});

const entriesOf = (subpaths, folder = "src", ending = "ts") => ({
  index: `${folder}/index.${ending}`,
  ...Object.fromEntries(subpaths.map((name) => [name, `${folder}/${name}/index.${ending}`])),
});

/** Commander spawns only for subcommands that are programs of their own, and loading the means takes milliseconds. */
const noSpawning = {
  name: "no-spawning",
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "absent" } : undefined,
    );
    build.onLoad({ filter: /^/, namespace: "absent" }, () => ({ contents: "export default {};" }));
  },
};

/** `analyze` starts soonest from one script that holds nothing else, so the command's files share no chunks. */
export async function bundleCommand() {
  const twins = {
    ...standaloneIn(".", "cjs"),
    "wasm/embedded": "cli/kernel-file",
    "wasm/extras.binary": "./embedded/extras.cjs",
    "optimize/highs": "./embedded/highs.js",
  };
  const options = {
    ...COMMON,
    ...COMMON_JS,
    outdir: "dist",
    minify: true,
    plugins: [noSpawning, substitute(twins)],
  };
  const entryPoints = {
    cli: "src/cli/main.ts",
    analyze: "src/cli/analyze-alone.ts",
    program: "src/cli/program.ts",
  };
  await build({ ...options, entryPoints });
  await build({ ...options, ...FOR_JSDOM, entryPoints: STANDALONE });
}

/** The entries share chunks, so a program holds one engine and one error class, whichever subpaths it uses. */
async function bundleEntries(outdir, entryPoints, twins) {
  const plugins = [substitute({ ...twins, "optimize/highs": "../embedded/highs.js" })];
  // Minifying would remove the comments that tell a user's bundler what it may drop.
  const options = { ...COMMON, ...FOR_JSDOM, outdir, format: "esm", plugins, splitting: true, write: false };
  const { outputFiles } = await build({ ...options, entryPoints });
  // No chunk has side effects, and a user's bundler warns of an import that takes nothing from one.
  for (const { path, text } of outputFiles)
    replaceFile(relative(".", path), text.replace(/^import "\.\/chunk-.*/gm, ""));
}

/** One build for every host whose loader reads package.json. */
export async function bundleLibrary() {
  const entryPoints = { ...entriesOf([...SUBPATHS, ...NODE_SUBPATHS]), ...HOST_MODULES };
  await bundleEntries("dist/node", entryPoints, {
    ...BY_HOST,
    ...standaloneIn("../web", "js"),
    "wasm/kernels.binary": "../embedded/kernels.cjs",
    "wasm/extras.binary": "../embedded/extras.cjs",
    "wasm/kernels.wasm": "../kernels.wasm",
    "wasm/extras.wasm": "../extras.wasm",
  });
  await writeCommonJs("dist/node");
}

/** A page with no bundler can follow only relative paths, and may serve this folder alone. */
export async function bundleForPages() {
  const options = { ...COMMON, ...FOR_JSDOM, outdir: "dist/web", format: "esm", minify: true };
  await build({ ...options, entryPoints: STANDALONE, plugins: [substitute({})] });
  await bundleEntries("dist/web", entriesOf(SUBPATHS), { ...IN_PAGES, ...standaloneIn(".", "js") });
}

/**
 * esbuild splits only ES modules, so each of them is turned into a CommonJS file that requires the others' twins. The
 * twins of the standalone files are the command's.
 */
async function writeCommonJs(outdir) {
  const isStandalone = (path) => basename(path, ".js") in STANDALONE;
  const twinOf = (path) =>
    path.includes("/embedded/")
      ? path
      : (isStandalone(path) ? `../${basename(path)}` : path).replace(/\.js$/, ".cjs");
  const setup = (build) =>
    build.onResolve({ filter: /^\.\.?\/.*\.c?js$/ }, ({ path, kind }) =>
      kind === "entry-point" ? undefined : { path: twinOf(path), external: true },
    );
  const entryPoints = readdirSync(outdir)
    .filter((name) => name.endsWith(".js") && !name.includes("workerd"))
    .map((name) => `${outdir}/${name}`);
  const options = { outdir, platform: "node", minifyWhitespace: true, plugins: [{ name: "twins", setup }] };
  await build({ ...COMMON, ...COMMON_JS, ...options, entryPoints });
  // Given no format, esbuild shortens only local names, so a stack trace keeps those of classes and their functions.
  const twins = entryPoints.map((path) => path.replace(/js$/, "cjs"));
  const shortened = {
    minifyWhitespace: true,
    minifyIdentifiers: true,
    sourcemap: true,
    allowOverwrite: true,
  };
  await build({ ...shortened, entryPoints: twins, outdir, outExtension: COMMON_JS.outExtension });
}

/** Joins the compiler's declarations, one for each source file, into a few. Those for ES modules re-export them. */
export async function bundleTypes(declarations) {
  const [{ rollup }, { dts }] = await Promise.all([import("rollup"), import("rollup-plugin-dts")]);
  const input = entriesOf([...SUBPATHS, ...NODE_SUBPATHS], declarations, "d.ts");
  // Its warnings are of types that are left unexported on purpose.
  const bundle = await rollup({ input, plugins: [dts()], logLevel: "silent" });
  await bundle.write({
    dir: "dist/types",
    entryFileNames: "[name].d.cts",
    chunkFileNames: "chunk-[hash].d.cts",
  });
  for (const name of Object.keys(input))
    replaceFile(`dist/types/${name}.d.ts`, `export * from "./${name}.cjs";\n`);
}

/** The programs of a worker thread and a Web Worker, as strings: no bundler can lose them. */
export async function bundleWorkers(file) {
  let text = "// Generated by scripts/build.mjs.\n";
  for (const [name, host] of Object.entries({ workerScript: "node", webWorkerScript: "web" })) {
    const entryPoints = [`src/run/${host}/worker.ts`];
    const { outputFiles } = await build({
      ...COMMON,
      entryPoints,
      minify: true,
      sourcemap: false,
      write: false,
    });
    text += `export const ${name}: string = ${JSON.stringify(outputFiles[0].text)};\n`;
  }
  replaceFile(file, text);
}
