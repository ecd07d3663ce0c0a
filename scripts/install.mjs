import { execSync } from "node:child_process";
import { readText, root } from "./files.mjs";

const packagesIn = (lockFile) => JSON.parse(readText(lockFile) ?? "{}").packages ?? {};

/** Runs `npm ci` unless node_modules already holds what the lock file names. */
export function installIfNeeded() {
  const installed = packagesIn("node_modules/.package-lock.json");
  const isMissing = ([path, { version, optional }]) =>
    path && !optional && installed[path]?.version !== version;
  if (!Object.entries(packagesIn("package-lock.json")).some(isMissing)) return;
  console.error("Installing dependencies");
  // --ignore-scripts keeps `prepare` from building everything, when the caller may need only a part.
  // The other flags undo those of an outer `npm install --global` or `npm pack --dry-run`.
  execSync("npm ci --ignore-scripts --include=dev --no-global --no-dry-run --no-audit --no-fund", {
    cwd: root,
    stdio: ["ignore", process.stderr, process.stderr],
  });
}
