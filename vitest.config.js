import { defineConfig } from "vitest/config";

const SYSTEM = "test/system/**/*.test.ts";

// `--mode system` runs the tests that need more than Node, such as a browser, and only those.
export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === "system" ? { include: [SYSTEM] } : { include: ["test/**/*.test.ts"], exclude: [SYSTEM] }),
    // No test is timed: the limit only ends one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
