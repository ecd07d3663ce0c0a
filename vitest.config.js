import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const SYSTEM = "test/system/**/*.test.ts";
/** These replace modules or weigh the heap. All other files share their worker's, so the kernels warm up once. */
const ISOLATED = "test/run/{threads,web,endurance}.test.ts";

// No test is timed: the limit only ends one that hangs.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

// Given extra certificates, Node parses all its own at every start, which doubles that start. These tests use no network.
const env = { NODE_EXTRA_CA_CERTS: "" };

const projects = [
  { name: "shared", include: ["test/**/*.test.ts"], exclude: [SYSTEM, ISOLATED], isolate: false },
  { name: "isolated", include: [ISOLATED] },
].map((project) => ({ test: { ...limits, env, ...project } }));

// `--mode system` runs the tests that need more than Node, such as a browser, and only those.
export default defineConfig(({ mode }) => ({
  test:
    mode === "system"
      ? {
          ...limits,
          include: [SYSTEM],
          globalSetup: "test/system/support/install-tools.ts",
          maxWorkers: availableParallelism(),
        }
      : { projects, maxWorkers: availableParallelism() },
}));
