import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const SYSTEM = "test/system/**/*.test.ts";
/** These replace modules or globals. All other files share their worker's, so the kernels warm up once. */
const ISOLATED = "test/run/**/*.test.ts";

// No test is timed: the limit only ends one that hangs.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

const projects = [
  { name: "shared", include: ["test/**/*.test.ts"], exclude: [SYSTEM, ISOLATED], isolate: false },
  { name: "isolated", include: [ISOLATED] },
].map((project) => ({ test: { ...limits, ...project } }));

// `--mode system` runs the tests that need more than Node, such as a browser, and only those.
export default defineConfig(({ mode }) => ({
  test:
    mode === "system" ? { ...limits, include: [SYSTEM] } : { projects, maxWorkers: availableParallelism() },
}));
