import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, manifest, scratch, start } from "./command.js";

// A always loses 50. B loses 200 one year in ten, so at 99% the book loses 250.
const BOOK = "id,ead,pd,lgd,rho,desk\nA,100,1,0.5,0.2,x\nB,400,0.1,0.5,0.2,y\n";
const FILES = {
  "book.csv": BOOK,
  "jobs/job.json": JSON.stringify({ portfolio: "../book.csv", levels: [0.99], tolerance: 0.01 }),
  "jobs/lost.json": JSON.stringify({ portfolio: "book.csv" }),
  "broken.json": '{\n  "levels": [0.99,]\n}',
  "bad.csv": "id,ead,pd,lgd,rho\nA\u001b[2J,100,1.5,0.5,0.2\n",
  "no-rho.csv": "ead,pd,lgd\n100,0.1,0.5\n",
  "sectors.csv": "ead,pd,lgd,rho,factor\n1,0.1,1,1,a\n1,0.1,1,1,b\n",
  "opposed.json": JSON.stringify({ factors: { names: ["a", "b"], correlation: -1 } }),
};

const launch = (line: string, cwd = scratch(FILES), env = process.env) =>
  start(process.execPath, [command, ...line.split(" ").filter(Boolean)], { cwd, env });
const run = (...args: Parameters<typeof launch>) => launch(...args).ended;

test("a book gives tables, the same in any locale", async () => {
  const line = "analyze book.csv --level 0.99 --by desk";
  const { status, stdout } = await run(line);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Expected loss +70\.00 +14\.0%$/m);
  expect(stdout).toMatch(/^Value at risk 99% +250\.00 /m);
  expect(stdout).toMatch(/^y +400\.00 +20\.00 +200\.00 +200\.00 .* 100\.0%$/m);
  expect(stdout).toMatch(/^Loss on defaulted loans +50\.00 +50\.00 +50\.00$/m);
  expect((await run(line, undefined, { ...process.env, LC_ALL: "de_DE.UTF-8" })).stdout).toBe(stdout);
});

test("every --by reaches the tables, the JSON and the CSV, and a command with one grouping refuses two", async () => {
  const folder = scratch(FILES);
  const line = "analyze book.csv --level 0.99 --by desk --by id";
  const { stdout } = await run(`${line} --out all.csv`, folder);
  expect(stdout).toMatch(/by desk\n[^]*^y +400\.00 [^]*by id\n[^]*^B +400\.00 [^]*^A +100\.00 +0\.00 /m);
  const lines = readFileSync(join(folder, "all.csv"), "utf8").trimEnd().split("\n");
  expect(lines.map((cells) => cells.split(",", 3).join())).toEqual([
    "by,id,exposure",
    "desk,x,100",
    "desk,y,400",
    "id,A,100",
    "id,B,400",
  ]);
  const { contributions, breakdowns } = JSON.parse((await run(`${line} --json`)).stdout);
  expect(breakdowns).toMatchObject([contributions, { by: "id", rows: [{ id: "A" }, { id: "B" }] }]);
  expect(await run("optimize book.csv --by desk --by id")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("takes one --by"),
  });
});

test("a job finds its book beside it, and flags override it", async () => {
  const { stdout } = await run(
    "analyze jobs/job.json --method monte-carlo --scenarios 1e4 --level 0.5 --level 0.95 --json",
  );
  expect(JSON.parse(stdout)).toMatchObject({
    method: "monte-carlo",
    scenarios: 10_000,
    risk: [
      { level: 0.5, valueAtRisk: 50 },
      { level: 0.95, valueAtRisk: 250 },
    ],
  });
});

test("a model file gives the factors", async () => {
  const { stdout } = await run("analyze sectors.csv --model opposed.json --level 0.99 --json");
  // The two loans never default together.
  expect(JSON.parse(stdout).risk[0].valueAtRisk).toBe(1);
});

test("warnings go to standard error, and nothing else does", async () => {
  const { stdout, stderr } = await run("analyze no-rho.csv --json");
  expect(stderr).toMatch(/rho/);
  expect(stderr).toBe(
    JSON.parse(stdout)
      .warnings.map(({ message }) => `warning: ${message}\n`)
      .join(""),
  );
});

test("--out writes the result as JSON, or contributions as CSV", async () => {
  const folder = scratch(FILES);
  const { stdout } = await run("analyze book.csv --json --out result.json", folder);
  expect(readFileSync(join(folder, "result.json"), "utf8")).toBe(stdout);
  await run("analyze book.csv --out shares.CSV", folder);
  expect(readFileSync(join(folder, "shares.CSV"), "utf8")).toMatch(
    /^id,exposure,.*\nA,100,50,.*\nB,400,20,.*\n$/,
  );
});

test.each([
  ["", /Usage:/],
  ["analyse book.csv", /Did you mean analyze/],
  ["analyze book.csv --levle 0.9", /Did you mean --level/],
  ["analyze book.csv --level 0,99", /--level.*0,99.*plain number/],
  ["analyze book.csv --level 99.9", /level.*99\.9/],
  ["analyze book.csv --threads 0", /--threads.*1 or more/],
  ["analyze book.csv --scenarios 1000 --tolerance 0.1", /--scenarios.*cannot be used with.*--tolerance/],
  ["analyze book.csv --by dsek", /dsek/],
  ["analyze missing.csv", /Cannot read missing\.csv: there is no such file/],
  ["analyze jobs", /Cannot read jobs: it is a folder/],
  ["analyze jobs/lost.json", /Cannot read jobs.book\.csv/],
  ["analyze broken.json", /broken\.json.*line 2, column 19/],
  ["analyze bad.csv", /line 2.*pd.*1\.5/s],
  ["analyze book.csv --out x.txt", /\.json or \.csv/],
  ["analyze book.csv --out nowhere/x.csv", /Cannot write nowhere.x\.csv/],
  ["analyze jobs/job.json --out book.csv", /it is the input/],
  ["analyze sectors.csv --model opposed.json --out opposed.json", /it is the input/],
])("%j is refused with status 2 and a plain message", async (line, message) => {
  const { status, stdout, stderr } = await run(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(stderr).not.toContain("\u001b");
});

test("--help has examples, and --version is the package's", async () => {
  expect(await run("analyze --help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Examples:"),
  });
  expect(await run("--version")).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test("a reader that stops early is no fault", async () => {
  const folder = scratch({ "book.csv": `ead,pd,lgd,rho\n${"1,0.01,0.5,0.2\n".repeat(5000)}` });
  const { child, ended } = launch("analyze book.csv --contributions --tolerance 0.05 --json", folder);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/error/i) });
});

test.each([1, 2])("Ctrl-C ends a run on %i threads quietly, and leaves no file", async (threads) => {
  const folder = scratch({
    "book.csv": `ead,pd,lgd,rho\n${"1,0.01,0.5,0.2\n".repeat(2000)}`,
    // A terminal makes the command report progress, which shows that the run has begun.
    "terminal.cjs": "process.stderr.isTTY = true;",
  });
  const env = { ...process.env, TERM: "xterm", NODE_OPTIONS: "--require ./terminal.cjs" };
  const line = `analyze book.csv --method monte-carlo --scenarios 1e8 --threads ${threads} --out x.json`;
  const { child, ended } = launch(line, folder, env);
  await once(child.stderr, "data");
  child.kill("SIGINT");
  const { signal, stdout, stderr } = await ended;
  expect({ signal, stdout }).toEqual({ signal: "SIGINT", stdout: "" });
  expect(stderr.split("\r").at(-1)).toBe("\u001b[K");
  expect(readdirSync(folder).sort()).toEqual(["book.csv", "terminal.cjs"]);
});
