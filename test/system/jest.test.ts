import { cpSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { root } from "../cli/command.js";
import { workbook } from "../input/helpers.js";
import { built } from "./support/jobs.js";
import { tools, useProject } from "./support/project.js";
import { expectedUsage, ON_WEB, usagePromise } from "./support/usage.js";

const project = useProject();

const TABLE = [
  ["id", "ead", "pd", "lgd", "rho", "count"],
  ["Müller", 5, 0.02, 0.5, 0.2, 100],
];
const CSV = TABLE.join("\n");
const FILES = [Buffer.from(CSV), gzipSync(CSV), workbook({ Loans: TABLE })];

/** It is run from its source text too, so it uses only its arguments. */
async function ask({ analyze, prepare, readPortfolio }, { whatIf }, contents) {
  const job = { portfolio: await readPortfolio(contents), method: "importance-sampling", scenarios: 2000 };
  const add = [{ id: "New", ead: 0.1, pd: 0.02, lgd: 0.5, rho: 0.2 }];
  const quote = await whatIf(await prepare(job), { add });
  return JSON.stringify([await analyze({ ...job, contributions: true }), quote]);
}

/** This Jest resolves with the condition `node`. One that resolves with `browser` alone loads this file. */
const WEB_FILES = { "^#local$": "<rootDir>/node_modules/credit-tail/dist/node/host-web-local.cjs" };

test.each([
  ["Node", {}],
  ["browsers", WEB_FILES],
])(
  "under Jest with jsdom every entry of the build for %s gives Node's bytes, and a File is read",
  async (_host, files) => {
    for (const name of ["package.json", "dist"])
      cpSync(join(root, name), join(project.folder, "node_modules/credit-tail", name), { recursive: true });
    const expected = {
      usage: await expectedUsage(ON_WEB),
      answer: await ask(await built("index"), await built("manage"), CSV),
    };
    project.write("expected.json", JSON.stringify(expected));
    project.write(
      "app.test.js",
      `const { usage, answer } = require("./expected.json");
    test("entries", async () => expect(JSON.parse(await ${usagePromise("require", ON_WEB)})).toEqual(usage));
    const files = ${JSON.stringify(FILES.map((bytes) => [...bytes]))}.map((bytes) => new File([Uint8Array.from(bytes)], "book"));
    test.each([${JSON.stringify(CSV)}, ...files])("contents %#", async (contents) =>
      expect(await (${ask})(require("credit-tail"), require("credit-tail/manage"), contents)).toBe(answer));
    test("globals", () => expect(typeof TextDecoder).toBe("undefined"));`,
    );
    const args = ["--env", join(tools, "jest-environment-jsdom"), "--testTimeout=100000", "--json"];
    args.push("--moduleNameMapper", JSON.stringify(files));
    const cache = ["--no-watchman", "--cacheDirectory", join(project.folder, "cache")];
    const report = JSON.parse(await project.run(join(tools, ".bin/jest"), [...args, ...cache]));
    expect(report).toMatchObject({ success: true, numPassedTests: FILES.length + 3 });
  },
);
