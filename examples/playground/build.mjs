import { build } from "esbuild";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

async function bundle(name, define = {}) {
  const options = { bundle: true, minify: true, write: false, loader: { ".csv": "text" }, define };
  return (await build({ entryPoints: [path(name)], ...options })).outputFiles[0].text;
}

/** The playground as the text of one HTML file, whose policy lets it fetch nothing and send nothing. */
export async function buildPlayground() {
  const worker = await bundle("worker.js");
  const script = await bundle("main.js", { WORKER_SCRIPT: JSON.stringify(worker) });
  const hash = createHash("sha256").update(script).digest("base64");
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; form-action 'none'">`,
    style: `<style>${await bundle("style.css")}</style>`,
    script: `<script type="module">${script}</script>`,
  };
  return readFileSync(path("index.html"), "utf8").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);
}
