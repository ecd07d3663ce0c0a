// node scripts/build.mjs [STEP]...  installs and builds what is missing or stale: all, or the named steps.
// It runs before node_modules exists, so it loads packages only with import(). It writes to standard error only.
import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { extname } from "node:path";
import { promisify } from "node:util";
import { fingerprint, readText, replaceFile, root } from "./files.mjs";
import { installIfNeeded } from "./install.mjs";

const TOOLS = ["package.json", "package-lock.json", "scripts"];
/** The kernels take longest to build, so a change to any other script leaves them as they are. */
const KERNEL_TOOLS = [
  "package-lock.json",
  "scripts/boundary",
  "scripts/build-wasm.mjs",
  "scripts/compile.mjs",
];
const BUNDLED = {
  after: ["boundary", "kernels", "extras", "worker", "embedded"],
  inputs: ["src", "tsconfig.json"],
};
const DECLARATIONS = "build/declarations";
const GENERATED = ["src/wasm/kernels.binary.ts", "src/wasm/extras.binary.ts", "src/run/worker-script.ts"];

const node = (...args) =>
  promisify(execFile)(process.execPath, args).catch((error) => {
    throw new Error(error.message + error.stdout);
  });

const tsc = (...args) => node("node_modules/@typescript/native/bin/tsc", ...args);
/** TypeScript 7 rejects AssemblyScript's own declaration of `Number`. */
const tsc6 = (...args) => node("node_modules/typescript/bin/tsc", ...args);

const bundles = () => import("./bundles.mjs");

const wasmStep = (name) => ({
  after: ["boundary"],
  tools: KERNEL_TOOLS,
  inputs: ["assembly", "asconfig.json"],
  outputs: [`build/${name}.wasm`, `src/wasm/${name}.binary.ts`],
  make: () => node("scripts/build-wasm.mjs", name),
});

const STEPS = {
  boundary: {
    inputs: ["assembly"],
    outputs: ["src/wasm/boundary.ts", "build/kernels.entry.ts", "build/extras.entry.ts"],
    make: () => node("scripts/boundary/generate.mjs"),
  },
  kernels: wasmStep("kernels"),
  extras: wasmStep("extras"),
  worker: {
    after: ["boundary"],
    inputs: ["src/run", "src/wasm", "src/job/errors.ts", "src/job/option-terms.ts", "src/costs.ts"],
    outputs: ["src/run/worker-script.ts"],
    make: async () => (await bundles()).bundleWorkers("src/run/worker-script.ts"),
  },
  embedded: {
    after: ["boundary", "kernels", "extras"],
    inputs: ["src/optimize", "src/wasm", "build/kernels.wasm", "build/extras.wasm"],
    outputs: ["dist/embedded", "dist/kernels.wasm", "dist/extras.wasm"],
    make: async () => (await import("./embedded.mjs")).bundleEmbedded(),
  },
  command: {
    ...BUNDLED,
    outputs: [
      "cli.cjs",
      "analyze.cjs",
      "program.cjs",
      "report-page.cjs",
      "workbook.cjs",
      "parquet.cjs",
      "xlsx.cjs",
    ].map((name) => `dist/${name}`),
    make: async () => (await bundles()).bundleCommand(),
  },
  library: {
    ...BUNDLED,
    outputs: [
      "dist/node",
      "dist/web",
      "dist/bundled",
      "dist/third-party-licenses.txt",
      "dist/job.schema.json",
    ],
    async make() {
      const { bundleLibrary, bundleForPages } = await bundles();
      await Promise.all([bundleLibrary(), bundleForPages()]);
      (await import("./third-party.mjs")).writeThirdParty();
      await (await import("./job-schema.mjs")).writeJobSchema("dist/job.schema.json");
    },
  },
  app: {
    ...BUNDLED,
    inputs: [...BUNDLED.inputs, "examples/bank.csv"],
    outputs: ["dist/app.html.br"],
    make: async () => (await import("./app.mjs")).bundleApp("dist/app.html.br"),
  },
  types: {
    ...BUNDLED,
    outputs: ["dist/types", DECLARATIONS],
    // A type error on either side of the boundary fails the build.
    async make() {
      await tsc6("-p", "assembly");
      const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly"];
      await tsc(...flags, "--rootDir", "src", "--outDir", DECLARATIONS);
      await (await bundles()).bundleTypes(DECLARATIONS);
    },
  },
};

/** The steps of a wave run side by side, and read only what earlier waves wrote. */
const WAVES = [
  ["boundary"],
  ["kernels", "extras"],
  ["worker", "embedded"],
  ["command", "library", "app", "types"],
];

/** A step is fresh if its inputs and outputs are as it left them. Generated files count only if it bundles them. */
async function update(name) {
  const { after, tools = TOOLS, inputs, outputs, make } = STEPS[name];
  const stamp = `build/${name}.stamp`;
  const sources = fingerprint([...tools, ...inputs], after?.includes("worker") ? [] : GENERATED);
  if (readText(stamp) === sources + fingerprint(outputs)) return;
  console.error(`Building ${name}`);
  // Chunks are named for their contents, so old ones would pile up.
  for (const path of outputs) if (!extname(path)) rmSync(path, { recursive: true, force: true });
  await make();
  replaceFile(stamp, sources + fingerprint(outputs));
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STEPS);
const unknown = wanted.find((name) => !Object.hasOwn(STEPS, name));
if (unknown) throw new Error(`No step is named ${unknown}. The steps are ${Object.keys(STEPS).join(", ")}.`);

process.chdir(root);
installIfNeeded();
const needed = new Set(wanted.flatMap((name) => [...(STEPS[name].after ?? []), name]));
for (const wave of WAVES) await Promise.all(wave.filter((name) => needed.has(name)).map(update));
