// The app as one HTML file, whose policy lets it fetch nothing and send nothing.
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import { COMMON, IN_PAGES, substitute } from "./bundles.mjs";
import { readText, replaceFile, root } from "./files.mjs";

const SHARED = { bundle: true, minify: true, sourcemap: false, write: false, outdir: "build/app" };
/** The oldest browsers that run the library. */
const TARGET = ["es2022", "chrome115", "firefox113", "safari16.4"];

async function pageText() {
  const [worker, page] = await Promise.all([
    build({
      ...COMMON,
      ...SHARED,
      entryPoints: ["src/app/worker/main.ts"],
      plugins: [substitute(IN_PAGES)],
    }),
    build({ ...SHARED, entryPoints: ["src/app/main.tsx"], target: TARGET, loader: { ".csv": "text" } }),
  ]);
  const [script, style] = page.outputFiles.map(({ text }) => text);
  const hash = createHash("sha256").update(script).digest("base64");
  // So that no text in it can end its element, or begin another.
  const program = JSON.stringify(worker.outputFiles[0].text).replace(/<(?=[!/]|script)/gi, "\\u003c");
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">`,
    style: `<style>${style}</style>`,
    worker: `<script type="application/json" id="worker">${program}</script>`,
    script: `<script type="module">${script}</script>`,
  };
  return readText("src/app/index.html").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);
}

/** The page that a build left in dist/. */
export const builtApp = () => brotliDecompressSync(readFileSync(join(root, "dist/app.html.br"))).toString();

/** The highest quality would save a tenth more, and take ten times as long. */
export async function bundleApp(file) {
  replaceFile(
    file,
    brotliCompressSync(await pageText(), { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }),
  );
}
