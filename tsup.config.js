import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const source = (name) => fileURLToPath(new URL(`src/${name}`, import.meta.url));

/** Builds with other modules in place of those that are written for Node. */
const substitute = (twins) => ({
  name: "substitute",
  setup(build) {
    const paths = new Map(
      Object.entries(twins).map(([from, to]) => [source(`${from}.js`), source(`${to}.ts`)]),
    );
    build.onResolve({ filter: /\.wasm$/ }, ({ path }) => ({ path, external: true }));
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const twin = paths.get(resolve(resolveDir, path));
      return twin && { path: twin };
    });
  },
});

/** Each is `src/NAME/index.ts`, published as `credit-tail/NAME` by the pattern in package.json. */
export const SUBPATHS = ["math", "calibrate", "manage", "optimize", "report", "pricing"];

/** These are built for Node only, and package.json names each. */
export const NODE_SUBPATHS = ["bullmq"];

const entry = { index: "src/index.ts" };
const entriesOf = (names) => Object.fromEntries(names.map((name) => [name, `src/${name}/index.ts`]));
const subpathEntries = entriesOf(SUBPATHS);
const nodeEntries = entriesOf(NODE_SUBPATHS);

/** A subpath takes the error class from the main entry: a copy of its own would fail `instanceof`. */
const sharedErrors = {
  name: "shared-errors",
  setup(build) {
    const main = build.initialOptions.format === "cjs" ? "./index.cjs" : "./index.js";
    build.onResolve({ filter: /^\..*errors\.js$/ }, ({ path, resolveDir }) =>
      resolve(resolveDir, path) === source("job/errors.js") ? { path: main, external: true } : undefined,
    );
  },
};

/** The xlsx libraries are a file of their own, which is loaded only to read a workbook. */
const separateWorkbook = {
  name: "separate-workbook",
  setup(build) {
    const path = build.initialOptions.format === "cjs" ? "./workbook.cjs" : "./workbook.js";
    build.onResolve({ filter: /^\.\/workbook\.js$/ }, () => ({ path, external: true }));
  },
};

const withWorkbook = (main) => [
  { ...main, esbuildPlugins: [separateWorkbook, ...(main.esbuildPlugins ?? [])] },
  // The libraries' builds for browsers need nothing of Node, and run there too.
  { ...main, entry: { workbook: "src/input/workbook.ts" }, platform: "browser", clean: false, minify: true },
];

function withSubpaths(main) {
  const { report, ...others } = subpathEntries;
  const subpath = { ...main, clean: false, esbuildPlugins: [sharedErrors, ...(main.esbuildPlugins ?? [])] };
  return [
    ...withWorkbook(main),
    { ...subpath, entry: { ...others, ...(main.platform === "node" && nodeEntries) } },
    // Its drawing libraries are large. Plot shifts lines by half a pixel on some screens, unless it sees no window.
    { ...subpath, entry: { report }, minify: true, define: { window: "undefined" } },
  ];
}

/** HiGHS finds its own WebAssembly file beside itself, and the others are optional peers. */
export const EXTERNAL = ["highs", "bullmq", "ioredis"];

// All other packages are bundled: one file loads quicker than several, and a page can import it with no bundler.
const bundle = {
  entry,
  target: "es2022",
  noExternal: [new RegExp(`^(?!node:|(${EXTERNAL.join("|")})$)`)],
  removeNodeProtocol: false,
  splitting: false,
};

const node = {
  ...bundle,
  platform: "node",
  esbuildOptions(options, { format }) {
    // import() from CommonJS would start Node's ES module loader, which takes milliseconds.
    options.supported = { "dynamic-import": format !== "cjs" };
  },
};

/** The other commands and the report's charts are files of their own, which are read only when they are needed. */
const separateFiles = {
  name: "separate-files",
  setup(build) {
    build.onResolve({ filter: /^\.\/program\.js$/ }, () => ({ path: "./program.cjs", external: true }));
    build.onResolve({ filter: /\/report\/page\.js$/ }, () => ({ path: "./report-page.cjs", external: true }));
  },
};

const withoutThreads = { "run/node/local": "run/local" };

/** Where scripts/build.mjs has the compiler write a declaration file for each source file. */
export const DECLARATIONS = "build/declarations";

/** By the name of the step in scripts/build.mjs. */
export const builds = {
  command: [
    {
      ...node,
      entry: {
        cli: "src/cli/main.ts",
        program: "src/cli/program.ts",
        "report-page": "src/report/page.ts",
        "cluster-thread": "src/run/node/cluster/thread.ts",
      },
      outDir: "dist",
      format: "cjs",
      minify: true,
      esbuildPlugins: [separateFiles, substitute({ "wasm/embedded": "cli/kernel-file" })],
    },
  ].flatMap(withWorkbook),
  library: [
    { ...node, outDir: "dist/node", format: ["esm", "cjs"], clean: true },
    {
      ...bundle,
      outDir: "dist/web",
      platform: "browser",
      format: ["esm", "cjs"],
      clean: true,
      esbuildPlugins: [substitute({ "run/node/local": "run/web/local", "wasm/embedded": "wasm/deflated" })],
    },
    {
      ...bundle,
      outDir: "dist/workerd",
      platform: "browser",
      format: "esm",
      clean: true,
      esbuildPlugins: [
        substitute({
          ...withoutThreads,
          "wasm/embedded": "wasm/imported",
          "wasm/embedded-extras": "wasm/imported-extras",
        }),
      ],
    },
  ].flatMap(withSubpaths),
  types: [
    {
      entry: Object.fromEntries(
        Object.entries({ ...entry, ...subpathEntries, ...nodeEntries }).map(([name, path]) => [
          name,
          path.replace(/^src(.*)\.ts$/, `${DECLARATIONS}$1.d.ts`),
        ]),
      ),
      clean: true,
      outDir: "dist/types",
      format: "esm",
      dts: { only: true, compilerOptions: { ignoreDeprecations: "6.0" } },
    },
  ],
};

export default Object.values(builds).flat();
