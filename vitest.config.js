import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const SYSTEM = "test/system/**/*.test.ts";
const LONG = [
  "cases/cases",
  "cli/export-scenarios",
  "docs-bank",
  "generated-docs",
  "history-to-price",
  "manage/capital",
  "manage/differences",
  "manage/explain/models",
  "manage/prepared",
  "manage/prepared-bytes",
  "manage/reverse-stress",
  "manage/stored-models",
  "manage/stored-tables",
  "manage/stress-models",
  "measures/band",
  "methods/bulk-contributions",
  "methods/carried-models",
  "methods/combined-models",
  "methods/coverage",
  "methods/dependence",
  "methods/hard-books",
  "methods/lgd-moments",
  "methods/lgd-simulation",
  "methods/lumpy-simulation",
  "methods/protection",
  "methods/pykhtin-lgd",
  "methods/random-lgd",
  "methods/sampler",
  "methods/simulated-coverage",
  "methods/small-books",
  "methods/tables/band",
  "methods/tables/coverage",
  "methods/tables/route",
  "methods/tables/tables",
  "methods/tables/vast",
  "model/exposure/random",
  "optimize/hard-searches",
  "properties",
  "run/endurance",
  "wasm/boundary",
].map((name) => `test/${name}.test.ts`);
/** These replace modules. All other files share their worker's, so the kernels warm up once. */
const ISOLATED = "test/run/{create-pool,threads,web}.test.ts";

// No test is timed: the limit only ends one that hangs.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

// Given extra certificates, Node parses all its own at every start, which doubles that start. These tests use no network.
const env = { NODE_EXTRA_CA_CERTS: "" };

const projects = [
  { name: "shared", include: ["test/**/*.test.ts"], exclude: [SYSTEM, ...LONG, ISOLATED], isolate: false },
  { name: "isolated", include: [ISOLATED] },
].map((project) => ({ test: { ...limits, env, ...project } }));

/** `--mode NAME` runs these alone: tests that take many whole runs, or that need more than Node, such as a browser. */
const MODES = {
  long: { ...limits, env, include: LONG },
  system: {
    ...limits,
    testTimeout: 300_000,
    include: [SYSTEM],
    globalSetup: "test/system/support/install-tools.ts",
  },
};

export default defineConfig(({ mode }) => ({
  test: { ...(MODES[mode] ?? { projects }), maxWorkers: availableParallelism() },
}));
