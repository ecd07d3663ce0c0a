// Usage: node bench/run.mjs [SECTION...], after a build. With no section, it runs them all.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { workbench } from "./workbench.mjs";

/** Each is a file in sections/ that exports `title` and `run(workbench)`. */
const SECTIONS = [
  "throughput",
  "answer",
  "threads",
  "memory",
  "contributions",
  "footprint",
  "reading",
  "library",
  "methods",
  "pykhtin",
  "migration",
  "manage",
  "lgd",
  "allocation",
  "special-functions",
  "copula",
  "optimize",
];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SECTIONS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Choose from: ${SECTIONS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
console.log("Unless said otherwise: one thread, and the median wall time of the whole command.");

const folder = mkdtempSync(join(tmpdir(), "credit-tail-bench-"));
try {
  const shared = workbench(folder);
  for (const name of asked.length > 0 ? asked : SECTIONS) {
    const { title, run } = await import(`./sections/${name}.mjs`);
    console.log(`\n## ${title}\n`);
    await run(shared);
  }
} finally {
  rmSync(folder, { recursive: true });
}
