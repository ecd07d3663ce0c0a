// The examples of a page run in order, against the built package, in a folder that holds a copy of examples/:
// - every `js` block runs as a module of its own, and all in one process, which must then end by itself;
// - in an `sh` block, every command runs that begins with `credit-tail`, `npx credit-tail` or `node examples/`, but for
//   the app's server, which never ends;
// - a block that names a file after its language, as in "```csv book.csv", is saved under that name;
// - a `text` block marked "```text output" must be what the example before it prints, but for its figures,
//   which move within their intervals whenever the sampling changes.
import { fork } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { command, root, scratch, start } from "../cli/command.js";

const BLOCK = /^```(\w*) *(\S*).*\n([^]*?)^```$/gm;
const COMMAND = /^(?:npx )?(credit-tail (?!app(?! --out)).*|node examples\/.*)$/gm;

export const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
export const read = (path: string) => readFileSync(join(root, path), "utf8");
export const prose = (path: string) => read(path).replace(BLOCK, "");

function installedFolder(): string {
  const folder = scratch();
  cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(root, join(folder, "node_modules/credit-tail"));
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${command}" "$@"\n`;
  writeFileSync(join(folder, "node_modules/.bin/credit-tail"), launcher, { mode: 0o755 });
  return folder;
}

async function output(line: string, cwd: string): Promise<string> {
  const env = {
    ...process.env,
    PATH: `${cwd}/node_modules/.bin:${dirname(process.execPath)}:${process.env.PATH}`,
  };
  const { status, stdout, stderr } = await start("bash", ["-o", "pipefail", "-c", line], { cwd, env }).ended;
  expect(status, `${line}\n${stderr}`).toBe(0);
  return stdout;
}

const blocksOf = (page: string) =>
  [...read(page).matchAll(BLOCK)].map(([, language, name, code]) => {
    const commands = language === "sh" ? [...code.replaceAll("\\\n", "").matchAll(COMMAND)] : [];
    return { name, code, isModule: language === "js" && !name, lines: commands.map(([, line]) => line) };
  });

const withoutFigures = (text: string) => text.replace(/\d[\d,.]*/g, "0").replace(/[ -]+/g, " ");

const hasExamples = (page: string) =>
  blocksOf(page).some(({ isModule, lines }) => isModule || lines.length > 0);
/** A command on the example bank takes about a second, so the long suite has these pages. */
const isSlow = (page: string) =>
  page !== "README.md" &&
  blocksOf(page).some(({ lines }) => lines.some((line) => line.includes("examples/bank")));

export const { quick: quickPages, slow: slowPages } = Object.groupBy(pages.filter(hasExamples), (page) =>
  isSlow(page) ? "slow" : "quick",
);

/** Declares a test for each page. */
export function testExamples(chosen: string[]) {
  let host, hostEnded;

  beforeAll(() => {
    host = fork(join(root, "test/support/example-host.mjs"), { execArgv: [] });
    hostEnded = once(host, "exit");
  });

  afterAll(async () => {
    host.disconnect();
    expect(await hostEnded).toEqual([0, null]);
  });

  async function outputOfModule(path: string, code: string): Promise<string> {
    writeFileSync(path, code);
    host.send(path);
    const crashed = hostEnded.then(() => [{ error: "The process ended." }]);
    const [{ printed, error }] = await Promise.race([once(host, "message"), crashed]);
    expect(error, code).toBeUndefined();
    return printed;
  }

  test.each(chosen)("the examples of %s run", async (page) => {
    const folder = installedFolder();
    let printed = "";
    for (const [place, { name, code, isModule, lines }] of blocksOf(page).entries()) {
      if (name === "output") expect(withoutFigures(printed)).toBe(withoutFigures(code));
      else if (name) writeFileSync(join(folder, name), code);
      else if (isModule) printed = await outputOfModule(join(folder, `example-${place}.mjs`), code);
      for (const line of lines) printed = await output(line, folder);
    }
  });
}
