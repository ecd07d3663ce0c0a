import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import { root } from "../../cli/command.js";

export const tools = join(root, "test/system/node_modules");

/** A user's empty project outside the checkout, for one test file. */
export function useProject() {
  const folder = mkdtempSync(join(tmpdir(), "credit-tail-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  write("package.json", '{ "private": true }');

  /** Gives what the program printed, and rejects with all its output unless its status is 0. */
  async function run(program: string, args: string[], options = {}): Promise<string> {
    const ran = promisify(execFile)(program, args, { cwd: folder, maxBuffer: 1e8, ...options });
    const { stdout } = await ran.catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
    return stdout.trim();
  }

  return {
    folder,
    write,
    run,
    node: (name: string, source: string) => (write(name, source), run(process.execPath, [name])),
    install: (source: string) =>
      run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source]),
  };
}
