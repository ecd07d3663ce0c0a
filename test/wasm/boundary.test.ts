// Makes mistakes in a copy of the sources, one a file, and runs the build's type checks on it once.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";

/** `failing` is the file that the compiler blames, if that is on the other side. */
const MISTAKES = [
  {
    name: "the host misspells a field",
    file: "src/methods/saddlepoint/kernel.ts",
    from: "rarity:",
    to: "rarety:",
  },
  {
    name: "the host leaves out a field",
    file: "src/methods/integration/rules.ts",
    from: "steps, sides, cutoff }",
    to: "steps, cutoff }",
  },
  {
    name: "the host leaves out an optional field",
    file: "src/model/encode.ts",
    from: "lgdGrid: undefined,",
    to: "",
  },
  {
    name: "the host misspells an optional field beside a spread",
    file: "src/methods/integration/fine-points.ts",
    from: "lgdGrid: cut.grid",
    to: "lgdGird: cut.grid",
  },
  {
    name: "the host misspells a field of an object that it spreads",
    file: "src/methods/asymptotic/closed-form.ts",
    from: "isLayered:",
    to: "layered:",
  },
  {
    name: "the host misspells a field of an integration's task",
    file: "src/methods/integration/deviation.ts",
    from: "byClass:",
    to: "byClas:",
  },
  {
    name: "the host misspells one of several choices",
    file: "src/model/dependence/normal-mixture.ts",
    from: "discrete: {",
    to: "discreet: {",
  },
  {
    name: "the host misspells a field of an answer",
    file: "src/methods/pykhtin/warnings.ts",
    from: "answer.turnsBack",
    to: "answer.turnBack",
  },
  {
    name: "the host misspells an operation",
    file: "src/methods/laplace-inversion/series.ts",
    from: "kernel.readings",
    to: "kernel.reading",
  },
  {
    name: "a kernel misspells a field that it reads",
    file: "assembly/analytic/convolution/work.ts",
    from: "task.lossGrain",
    to: "task.lossGrains",
  },
  {
    name: "a kernel leaves a field out of its answer",
    file: "assembly/analytic/inversion/series.ts",
    from: "densities, roundings }",
    to: "densities }",
  },
  {
    name: "a kernel renames a field throughout",
    file: "assembly/model/dependence/gamma-sectors.ts",
    from: "isPoisson",
    to: "hasPoissonDefaults",
    failing: "src/model/dependence/credit-risk-plus.ts",
  },
  {
    name: "a routine renames a parameter",
    file: "assembly/model/migration/repayments.ts",
    from: "ends",
    to: "times",
    failing: "src/model/exposure/timing.ts",
  },
  {
    name: "a kernel asks for one more optional field",
    file: "assembly/analytic/saddlepoint/tail-kernel.ts",
    from: "extends IntegrationTask {",
    to: "extends IntegrationTask {\n  weights: F64s | null;",
    failing: "src/methods/saddlepoint/curve.ts",
    otherCallers: ["src/methods/saddlepoint/search.ts"],
  },
];

const copy = mkdtempSync(join(tmpdir(), "credit-tail-boundary-"));
afterAll(() => rmSync(copy, { recursive: true }));

const outputOf = (...args) =>
  new Promise<string>((done) =>
    execFile(process.execPath, args, { cwd: copy }, (_, out, errors) => done(out + errors)),
  );

let blamed: string[];

beforeAll(async () => {
  for (const name of ["assembly", "src", "scripts", "package.json", "tsconfig.json"])
    cpSync(name, join(copy, name), { recursive: true });
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
  mkdirSync(join(copy, "build"));
  for (const { file, from, to } of MISTAKES) {
    const text = readFileSync(file, "utf8");
    expect(text, file).toContain(from);
    writeFileSync(join(copy, file), text.replaceAll(from, to));
  }
  expect(await outputOf("scripts/boundary/generate.mjs")).toBe("");
  const reports = await Promise.all([
    outputOf("node_modules/@typescript/native/bin/tsc"),
    outputOf("node_modules/typescript/bin/tsc", "-p", "assembly"),
  ]);
  blamed = [...new Set(reports.join("\n").match(/^\S+(?=\(\d+,\d+\): error)/gm))];
}, 600_000);

test.each(MISTAKES)("the build fails if $name", ({ file, failing = file }) => {
  expect(blamed).toContain(failing);
});

test("no other file is blamed", () => {
  expect(blamed.sort()).toEqual(
    MISTAKES.flatMap(({ file, failing = file, otherCallers = [] }) => [failing, ...otherCallers]).sort(),
  );
});
