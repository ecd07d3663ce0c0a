// Parsing and compiling the command takes a fifth of a short run, so V8's bytecode is kept from one run to the next.
// Node's own `enableCompileCache` saves it before any function has run, and so holds little of it.
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";

export interface CachedScript<Exports> {
  exports: Exports;
  /** Stores what has been compiled so far, unless it came from the cache. It never fails. */
  save(): void;
}

/** Loads a CommonJS file that lies beside this one. */
export function loadCached<Exports>(path: string): CachedScript<Exports> {
  const file = cacheFileOf(path);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the command is built as CommonJS
  if (file === undefined) return { exports: require(path) as Exports, save() {} };
  const source = readFileSync(path);
  const cachedData = readCache(file, source);
  const wrapped = `(function (module, require, __dirname) {${source.toString()}\n})`;
  const script = new Script(wrapped, { filename: path, cachedData });
  const module = { exports: {} as Exports };
  (script.runInThisContext() as (...parts: unknown[]) => void)(module, require, dirname(path));
  const save = () => {
    if (!cachedData || script.cachedDataRejected)
      writeCache(file, () => Buffer.concat([source, script.createCachedData()]));
  };
  return { exports: module.exports, save };
}

/** Bytecode is run unchecked, so it is never taken from where another user could have put it. */
const isOurs = ({ uid, mode }: Stats): boolean =>
  !process.geteuid || (uid === process.geteuid() && (mode & 0o022) === 0);

/** One file for each script, whatever its version, so that the cache never grows. */
function cacheFileOf(path: string): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const own = XDG_CACHE_HOME || LOCALAPPDATA;
  const base = own || HOME;
  // Source maps, and other runtimes, need their own loader.
  if (
    !base ||
    NODE_DISABLE_COMPILE_CACHE ||
    process.sourceMapsEnabled ||
    "Bun" in globalThis ||
    "Deno" in globalThis
  )
    return undefined;
  try {
    return isOurs(statSync(base))
      ? join(base, own ? "" : ".cache", "credit-tail", `${basename(path)}.bin`)
      : undefined;
  } catch {
    return undefined;
  }
}

/** The file begins with the whole source, since V8 itself compares only the source's length. */
function readCache(file: string, source: Buffer): Buffer | undefined {
  let handle: number | undefined;
  try {
    handle = openSync(file, "r");
    if (!isOurs(fstatSync(handle))) return undefined;
    const stored = readFileSync(handle);
    return source.equals(stored.subarray(0, source.length)) ? stored.subarray(source.length) : undefined;
  } catch {
    return undefined;
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

/** Runs that start together each write a draft of their own. A full or read-only disk only costs the next run its time. */
function writeCache(file: string, contents: () => Buffer): void {
  const draft = `${file}.${process.pid}`;
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(draft, contents(), { flag: "wx", mode: 0o600, flush: true });
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // There is no cache, then.
  }
}
