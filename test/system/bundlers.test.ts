import { build as esbuild } from "esbuild";
import { execFile } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build, createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { SUBPATHS } from "../../scripts/bundles.mjs";
import { root, scratch } from "../cli/command.js";
import { workbook } from "../input/helpers.js";
import { useBrowser } from "./support/browser.js";
import { pageWith, serve } from "./support/site.js";
import { expectedUsage, ON_WEB, usagePromise } from "./support/usage.js";

const open = useBrowser();
const usage = await expectedUsage(ON_WEB);

/** A workbook, since its reader is a file of its own that a bundler must find. */
const BOOK = workbook({
  Loans: [
    ["ead", "pd", "lgd", "rho", "count"],
    [5, 0.02, 0.5, 0.2, 100],
    [90, 0.01, 0.4, 0.3, 1],
  ],
});
const JOB = { scenarios: 20_000, contributions: true };
const APP = `import { analyze, CreditTailError, readPortfolio } from "credit-tail";
  import { normalCdf } from "credit-tail/math";
  async function main() {
    const portfolio = await readPortfolio(Uint8Array.of(${BOOK.join()}));
    const analysis = await analyze({ portfolio, ...${JSON.stringify(JOB)} }, { threads: 2 });
    const { createReport } = await import("credit-tail/report");
    const isOwnError = await createReport({}).catch((error) => error instanceof CreditTailError);
    return { bytes: JSON.stringify(analysis), half: normalCdf(0), isOwnError };
  }
  globalThis.made = main();`;
const USE_ALL = usagePromise("import", ON_WEB);

/** The package is copied, since Vite treats a linked one as source and not as a dependency. */
function app(script: string, source = `${APP} globalThis.used = ${USE_ALL};`): string {
  const folder = scratch({ "index.html": pageWith(script), "app.js": source, "package.json": "{}" });
  for (const name of ["package.json", "dist"])
    cpSync(join(root, name), join(folder, "node_modules/credit-tail", name), { recursive: true });
  return folder;
}

async function expectToRun(url: string): Promise<void> {
  const { page, requests, complaints } = await open(url);
  const made = await (await page.waitForFunction(() => (globalThis as any).made)).jsonValue();
  const { analyze, readPortfolio } = await import(pathToFileURL(join(root, "dist/node/index.js")).href);
  const bytes = JSON.stringify(await analyze({ portfolio: await readPortfolio(BOOK), ...JOB }));
  expect(made).toEqual({ bytes, half: 0.5, isOwnError: true });
  expect(
    requests.some((request) => request.startsWith("blob:")),
    "a worker started",
  ).toBe(true);
  expect(JSON.parse(await page.evaluate(() => (globalThis as any).used))).toEqual(usage);
  expect(complaints).toEqual([]);
}

test("a plain module script needs only an import map", async () => {
  const folder = app("app.js");
  const files = "./node_modules/credit-tail/dist/web";
  const subpaths = SUBPATHS.map((name) => [`credit-tail/${name}`, `${files}/${name}.js`]);
  const imports = { "credit-tail": `${files}/index.js`, ...Object.fromEntries(subpaths) };
  const map = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
  writeFileSync(join(folder, "index.html"), pageWith("app.js").replace("<script", `${map}<script`));
  await expectToRun(await serve(folder));
});

test("esbuild needs no settings", async () => {
  const folder = app("out.js");
  const outfile = join(folder, "out.js");
  const { warnings } = await esbuild({
    entryPoints: [join(folder, "app.js")],
    bundle: true,
    minify: true,
    outfile,
  });
  expect(warnings).toEqual([]);
  await expectToRun(await serve(folder));
});

/** Only the size of a file may be warned of. */
async function runWebpack(context: string, options = {}): Promise<void> {
  const output = { path: join(context, "dist") };
  const stats = await promisify(webpack)({
    context,
    entry: "./app.js",
    mode: "production",
    output,
    ...options,
  });
  const { errors, warnings } = stats.compilation;
  expect([...errors, ...warnings].map(String).filter((text) => !/size limit|performance/.test(text))).toEqual(
    [],
  );
}

test("webpack needs no settings", async () => {
  const folder = app("dist/main.js");
  // A module script has no document.currentScript, from which webpack finds its chunks.
  writeFileSync(join(folder, "index.html"), pageWith("dist/main.js").replace('type="module"', "defer"));
  await runWebpack(folder);
  await expectToRun(await serve(folder));
});

test.each([
  // These are the options of the Lambda bundle in docs/guides/serverless.md.
  [
    "esbuild",
    (absWorkingDir: string) =>
      esbuild({
        absWorkingDir,
        entryPoints: ["app.js"],
        bundle: true,
        minify: true,
        platform: "node",
        outfile: "dist/main.js",
      }),
  ],
  // Minifying takes most of webpack's time, and the test above has it.
  ["webpack", (folder: string) => runWebpack(folder, { target: "node", optimization: { minimize: false } })],
])("%s's bundle for Node runs every entry with no package beside it", async (_name, bundle) => {
  const folder = app("", `${USE_ALL}.then(console.log);`);
  await bundle(folder);
  rmSync(join(folder, "node_modules"), { recursive: true });
  const { stdout } = await promisify(execFile)(process.execPath, ["dist/main.js"], {
    cwd: folder,
    maxBuffer: 1e8,
  });
  expect(JSON.parse(stdout)).toEqual(usage);
});

test("a Vite build needs no settings", async () => {
  const folder = app("/app.js");
  await build({ root: folder, configFile: false, logLevel: "error" });
  await expectToRun(await serve(join(folder, "dist")));
});

test("Vite's development server needs no settings", async () => {
  const server = await createServer({ root: app("/app.js"), configFile: false, logLevel: "error" });
  onTestFinished(() => server.close());
  await server.listen();
  await expectToRun(server.resolvedUrls!.local[0]);
});
