// What worked with a release keeps working. Each folder that is named for a version holds that release's examples,
// names and answers; docs/reference/releases.md has the rules. Uses dist/, which `npm test` builds.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { root, scratch, start } from "../cli/command.js";
import { differences } from "./compare.mjs";
import { CORRECTIONS } from "./corrections.mjs";
import { readAnswers } from "./stored.mjs";

/** In milliseconds. It only ends a replay that hangs. */
const LONGEST_REPLAY = 300_000;

const here = join(root, "test/release");
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));
const lacking = (list: string[] = [], wanted: string[]) => wanted.filter((name) => !list.includes(name));

describe.each(readdirSync(here).filter((name) => /^\d/.test(name)))("release %s", (version) => {
  const release = join(here, version);

  describe("answers", () => {
    let today;

    beforeAll(async () => {
      const folder = mkdtempSync(join(tmpdir(), "credit-tail-"));
      const out = join(folder, "answers.json");
      await promisify(execFile)(process.execPath, [join(here, "replay.mjs"), root, release, out], {
        timeout: LONGEST_REPLAY,
      });
      today = readJson(out);
      rmSync(folder, { recursive: true });
    }, 2 * LONGEST_REPLAY);

    test.each(Object.entries<any>(readAnswers(release)))("%s keeps its keys and figures", (name, stored) => {
      expect(today[name]?.digest, "A recorded call must stay as it is.").toBe(stored.digest);
      const { answers } = today[name];
      const errorsOf = (list) => list.filter(({ thrown }) => thrown);
      if (errorsOf(stored.answers).length === 0) expect(errorsOf(answers)).toEqual([]);
      const corrected = CORRECTIONS.filter((one) => one.version === version && one.step.test(name));
      const found = differences(stored, answers);
      expect(found.filter((line) => !corrected.some(({ path }) => path.test(line)))).toEqual([]);
    });
  });

  // test/stable-names.test.ts holds today's list to the source.
  test("its commands, flags and codes remain", () => {
    const { flags, ...codes } = readJson(release, "stable-names.json");
    const current = readJson(root, "test/stable-names.json");
    for (const kind of Object.keys(codes)) expect(lacking(current[kind], codes[kind])).toEqual([]);
    for (const [command, list] of Object.entries<string>(flags)) {
      expect(Object.keys(current.flags)).toContain(command);
      expect(lacking(current.flags[command].split(" "), list.match(/\S+/g) ?? []), command).toEqual([]);
    }
  });

  test("its exported names remain, and a program written against its types compiles", async () => {
    const lists = Object.entries<string[]>(readJson(release, "exports.json")).map(([entry, names]) => {
      const from = entry === "index" ? "credit-tail" : `credit-tail/${entry}`;
      return `export { ${names.map((name) => `${name} as ${entry}_${name}`).join(", ")} } from "${from}";`;
    });
    const cwd = scratch({ "names.mts": lists.join("\n"), "names.cts": lists.join("\n") });
    for (const name of ["program.mts", "program.cts"])
      cpSync(join(here, "typed-program.mts"), join(cwd, name));
    const files = readdirSync(cwd);
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(root, join(cwd, "node_modules/credit-tail"));
    const tsc = join(root, "node_modules/typescript/bin/tsc");
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "node16"];
    const { status, stdout } = await start(process.execPath, [tsc, ...flags, ...files], { cwd }).ended;
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  });
});
