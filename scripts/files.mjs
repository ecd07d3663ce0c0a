import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Writes a file in one step, so that a reader never sees half of it. */
export function replaceFile(name, contents) {
  const path = join(root, name);
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

/** The file's text, or undefined if there is no such file. */
export function readText(name) {
  const path = join(root, name);
  return statSync(path, { throwIfNoEntry: false }) && readFileSync(path, "utf8");
}

/** A hash of the names and contents of these files and folders, present or not. */
export function fingerprint(names, except = []) {
  const hash = createHash("sha256");
  const add = (name) => {
    if (except.includes(name)) return;
    const path = join(root, name);
    const found = statSync(path, { throwIfNoEntry: false });
    if (found?.isDirectory()) for (const child of readdirSync(path).sort()) add(`${name}/${child}`);
    else if (found) hash.update(`${name}\0`).update(readFileSync(path));
  };
  names.forEach(add);
  return hash.digest("hex");
}
