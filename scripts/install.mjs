import { execSync } from "node:child_process";
import { join } from "node:path";
import { readText, root } from "./files.mjs";

const packagesIn = (lockFile) => JSON.parse(readText(lockFile) ?? "{}").packages ?? {};

/** Runs `npm ci` in a folder of the checkout, unless its node_modules already holds what its lock file names. */
export function installIfNeeded(folder = ".") {
  const installed = packagesIn(`${folder}/node_modules/.package-lock.json`);
  const isMissing = ([path, { version, optional }]) =>
    path && !optional && installed[path]?.version !== version;
  if (!Object.entries(packagesIn(`${folder}/package-lock.json`)).some(isMissing)) return;
  console.error("Installing dependencies");
  // --ignore-scripts keeps `prepare` from building everything, when the caller may need only a part.
  // The other flags undo those of an outer `npm install --global` or `npm pack --dry-run`.
  execSync("npm ci --ignore-scripts --include=dev --no-global --no-dry-run --no-audit --no-fund", {
    cwd: join(root, folder),
    stdio: ["ignore", process.stderr, process.stderr],
  });
}
