// Usage: node bench/run.mjs [SECTION...] [BOOK.csv...] [--baseline FOLDER], after a build. With no section, it runs them all.
// The section "variety" takes the books in place of its invented ones; see readBook in books.mjs.
// The sections "tables", "simulation" and "quotes" also time the baseline: a built checkout of another version.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { workbench } from "./workbench.mjs";

/** Each is a file in sections/ that exports `title` and `run(workbench)`. */
const SECTIONS = [
  "throughput",
  "answer",
  "tables",
  "variety",
  "threads",
  "memory",
  "limits",
  "slow-jobs",
  "contributions",
  "simulation",
  "footprint",
  "serverless",
  "reading",
  "library",
  "methods",
  "pykhtin",
  "migration",
  "manage",
  "explain",
  "quotes",
  "app",
  "lgd",
  "protection",
  "allocation",
  "special-functions",
  "copula",
  "optimize",
];

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { baseline: { type: "string" } },
});
const files = positionals.filter((name) => name.endsWith(".csv"));
const asked = positionals.filter((name) => !files.includes(name));
const unknown = asked.find((name) => !SECTIONS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Choose from: ${SECTIONS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
console.log("Unless said otherwise: one thread, and the median wall time of the whole command.");

const folder = mkdtempSync(join(tmpdir(), "credit-tail-bench-"));
try {
  const shared = { ...workbench(folder, files), baseline: values.baseline };
  for (const name of asked.length > 0 ? asked : SECTIONS) {
    const { title, run } = await import(`./sections/${name}.mjs`);
    console.log(`\n## ${title}\n`);
    await run(shared);
  }
} finally {
  rmSync(folder, { recursive: true });
}
