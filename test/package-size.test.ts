// What the package costs to install and to send to a browser. Uses dist/, which `npm test` builds.
import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readText, root } from "../scripts/files.mjs";
import { manifest } from "./cli/command.js";

const ANALYZE = 'export { analyze } from "credit-tail";';
const QUESTIONS =
  'export { whatIf } from "credit-tail/manage"; export { priceNewLoan } from "credit-tail/pricing";';

const filesIn = (folder: string) =>
  readdirSync(join(root, folder), { recursive: true })
    .map((name) => `${folder}/${name}`)
    .filter((name) => statSync(join(root, name)).isFile());
const shipped = ["package.json", "README.md", "LICENSE", ...manifest.files.flatMap(filesIn)];

async function gzippedKilobytes(contents: string): Promise<number> {
  const stdin = { contents, resolveDir: root };
  const { outputFiles, warnings } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  expect(warnings).toEqual([]);
  return gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000;
}

test("a browser bundle of analyze is at most 220 kB gzipped, and whatIf and priceNewLoan add at most 130", async () => {
  const alone = await gzippedKilobytes(ANALYZE);
  expect(alone).toBeLessThanOrEqual(220);
  expect((await gzippedKilobytes(ANALYZE + QUESTIONS)) - alone).toBeLessThanOrEqual(130);
});

test("the package is at most 12 MB without its source maps", () => {
  const sizes = shipped
    .filter((name) => !name.endsWith(".map"))
    .map((name) => statSync(join(root, name)).size);
  expect(sizes.reduce((sum, size) => sum + size) / 1e6).toBeLessThanOrEqual(12);
});

test.each(["node/.js", "node/.cjs", "web/.js"])("the build %s holds one engine", (name) => {
  const [folder, ending] = name.split("/");
  const scripts = filesIn(`dist/${folder}`).filter((file) => file.endsWith(ending));
  expect(scripts.filter((file) => /\bEngine ?= ?class\b/.test(readText(file)))).toHaveLength(1);
});

test("the manual ships, and a source map beside each script", () => {
  expect(shipped).toContain("docs/reference/job.md");
  expect(shipped.filter((name) => /\.c?js$/.test(name) && !shipped.includes(`${name}.map`))).toEqual([]);
});

test.each(["import", "require"])("after %s, a stack trace names the line of the source", (load) => {
  const script = `Promise.resolve(${load}("credit-tail/math")).then((math) => math.normalCdf(NaN))`;
  const { stderr } = spawnSync(process.execPath, ["--enable-source-maps", "-e", script], { cwd: root });
  const [, file, line] = stderr.toString().match(/normalCdf \((.*src.math.index\.ts):(\d+)/)!;
  expect(readFileSync(file, "utf8").split("\n")[Number(line) - 1]).toContain('"normalCdf"');
});

test("the lock file for npm audit has every bundled package, at the version that was bundled", () => {
  const { packages } = JSON.parse(readText("dist/bundled/package-lock.json"));
  // esbuild heads each module of an unminified file with its path.
  const heads = filesIn("dist/node")
    .filter((name) => name.endsWith(".js"))
    .flatMap((name) => [...readText(name).matchAll(/^\/\/ (.*node_modules\/(?:@[^/]+\/)?[^/]+)/gm)]);
  expect(heads.length).toBeGreaterThan(0);
  const minified = ["commander", "@e965/xlsx", "saxen", "d3-scale", "linkedom"].map(
    (name) => `node_modules/${name}`,
  );
  for (const folder of [...heads.map(([, folder]) => folder), ...minified])
    expect(packages[folder]?.version, folder).toBe(JSON.parse(readText(`${folder}/package.json`)).version);
  expect(packages).not.toHaveProperty(["node_modules/vitest"]);
});
