// Uses dist/, which `npm test` builds, from a project outside the checkout that holds only the published files.
import { build } from "esbuild";
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readText, root } from "../scripts/files.mjs";
import { SUBPATHS } from "../scripts/bundles.mjs";
import { workbook } from "./input/helpers.js";

const manifest = JSON.parse(readText("package.json"));
const project = mkdtempSync(join(tmpdir(), "credit-tail-"));
const installed = join(project, "node_modules/credit-tail");

const job = {
  portfolio: Array.from({ length: 200 }, (_, i) => ({ ead: 1 + i, pd: 0.02, lgd: 0.5, rho: 0.2 })),
  method: "monte-carlo",
  scenarios: 600_000,
};
const print = (options) =>
  `analyze(${JSON.stringify(job)}, ${options}).then((result) => console.log(JSON.stringify(result)));`;
const imported = (options) => `import { analyze } from "credit-tail"; ${print(options)}`;

const node = (...args) => promisify(execFile)(process.execPath, args, { cwd: project });

/** Resolves only if the process exits by itself, with status 0 and no complaint. */
async function run(name, source, flags = []) {
  writeFileSync(join(project, name), source);
  const { stdout, stderr } = await node(...flags, name);
  expect(stderr).toBe("");
  return stdout.trim();
}

async function bundle(options) {
  const stdin = { contents: imported("{ threads: 2 }"), resolveDir: project };
  return (await build({ stdin, bundle: true, write: false, format: "esm", ...options })).outputFiles[0].text;
}

let inline;

beforeAll(async () => {
  for (const name of ["package.json", ...manifest.files]) {
    cpSync(join(root, name), join(installed, name), { recursive: true });
  }
  inline = await run("inline.mjs", imported("{ threads: 1 }"));
});

afterAll(() => rmSync(project, { recursive: true }));

test("every file that package.json names is built", () => {
  const leaves = (value) =>
    typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(leaves);
  const named = leaves([manifest.exports, manifest.bin, manifest.main, manifest.types]).flatMap((name) =>
    SUBPATHS.map((subpath) => name.replace("*", subpath)),
  );
  expect(named.filter((name) => !existsSync(join(installed, name)))).toEqual([]);
});

test("the lock file names no registry", () => {
  expect(readText("package-lock.json")).not.toContain('"resolved"');
});

test("the entry exports its functions", async () => {
  const names = await run("names.mjs", `console.log(Object.keys(await import("credit-tail")).join());`);
  expect(names).toBe(
    "CreditTailError,analyze,baselCapital,compare,createPool,createPortfolio,prepare,previewFile,readModelTable,readPortfolio,readTable",
  );
});

test("credit-tail/math exports eleven functions", async () => {
  const names = await run("math.mjs", `console.log(Object.keys(await import("credit-tail/math")).join());`);
  expect(names).toBe(
    "besselK,betaCdf,betaQuantile,bivariateNormalCdf,gammaCdf,gammaQuantile,kummerM," +
      "normalCdf,normalQuantile,studentTCdf,studentTQuantile",
  );
});

test("a subpath computes, and throws the main entry's error class, however it is loaded", async () => {
  const use = `try { normalCdf(NaN); } catch (error) { console.log(normalCdf(0), error instanceof CreditTailError); }`;
  const esm = `import { CreditTailError } from "credit-tail"; import { normalCdf } from "credit-tail/math"; ${use}`;
  const cjs = `const { CreditTailError } = require("credit-tail"), { normalCdf } = require("credit-tail/math"); ${use}`;
  const browser = await bundle({ platform: "browser", stdin: { contents: esm, resolveDir: project } });
  for (const [name, source] of Object.entries({
    "sub.mjs": esm,
    "sub.cjs": cjs,
    "sub-browser.mjs": browser,
  })) {
    expect(await run(name, source), name).toBe("0.5 true");
  }
});

test("as an ES module it finds the expected loss", () => {
  expect(JSON.parse(inline).expectedLoss).toBeCloseTo(((200 * 201) / 2) * 0.02 * 0.5, 9);
});

test("as CommonJS on five threads it gives the same bytes", async () => {
  const source = `const { analyze } = require("credit-tail"); ${print("{ threads: 5 }")}`;
  expect(await run("threads.cjs", source)).toBe(inline);
});

test("a minified bundle for Node still starts its worker, and gives the same bytes", async () => {
  const watch = `process.on("worker", () => console.log("worker"));`;
  const source = watch + (await bundle({ platform: "node", minify: true }));
  expect(await run("node-bundle.mjs", source)).toBe(`worker\n${inline}`);
});

test("where Node forbids workers it gives the same bytes", async () => {
  const permission = process.allowedNodeEnvironmentFlags.has("--permission") ? "" : "experimental-";
  const flags = [`--${permission}permission`, "--allow-fs-read=*", "--no-warnings"];
  expect(await run("forbidden.mjs", imported("{ threads: 2 }"), flags)).toBe(inline);
});

test("a browser bundle needs nothing of Node, and gives the same bytes", async () => {
  const source = await bundle({ platform: "browser" });
  expect(source).not.toMatch(/["']node:/);
  // Node's own MessageEvent loads on first use, and needs Buffer to do so.
  const hideNode = "void MessageEvent; globalThis.Buffer = globalThis.setImmediate = undefined;";
  expect(await run("browser.mjs", hideNode + source)).toBe(inline);
});

test("a workbook is read from both module systems and a browser bundle, and only its readers pay", async () => {
  const bytes = `new Uint8Array([${workbook({
    Loans: [
      ["ead", "pd", "lgd"],
      [1, 0.1, 0.5],
    ],
  }).join()}])`;
  const use = `readPortfolio(${bytes}).then(({ size }) => console.log(size));`;
  const esm = `import { readPortfolio } from "credit-tail"; ${use}`;
  const browser = await bundle({ platform: "browser", stdin: { contents: esm, resolveDir: project } });
  expect(await run("xlsx.cjs", `const { readPortfolio } = require("credit-tail"); ${use}`)).toBe("1");
  for (const source of [esm, browser]) expect(await run("xlsx.mjs", source)).toBe("1");
  expect(browser).toContain("sharedStrings");
  expect(await bundle({ platform: "browser" })).not.toContain("sharedStrings");
  expect(readText(manifest.bin["credit-tail"])).not.toContain("sharedStrings");
});

test("analyze runs from the command's launcher, its own file and the kernels, with no other", async () => {
  cpSync(join(installed, manifest.bin["credit-tail"]), join(project, "command.cjs"));
  for (const name of ["analyze.cjs", "kernels.wasm"])
    cpSync(join(installed, "dist", name), join(project, name));
  writeFileSync(join(project, "job.json"), JSON.stringify(job));
  const { stdout } = await node("command.cjs", "analyze", "job.json", "--json", "--threads", "2");
  expect(JSON.parse(stdout)).toEqual(JSON.parse(inline));
});

test("the example in docs/guides/running.md is cancelled, and its process exits", async () => {
  const [, example] = readText("docs/guides/running.md").match(/```js\n([^`]*AbortController[^`]*)```/);
  expect(await run("example.mjs", example)).toBe("AbortError");
});
