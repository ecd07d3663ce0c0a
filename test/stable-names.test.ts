// Codes and flags are kept for good, as exports are, so none is added or lost unnoticed.
import { Command } from "commander";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { readText } from "../scripts/files.mjs";
import { COMMANDS } from "../src/cli/program.js";

const { errors, warnings, flags } = JSON.parse(readText("test/stable-names.json"));

const textOf = (folder: string, ending: string) =>
  readdirSync(new URL(`../${folder}`, import.meta.url), { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => readText(`${folder}/${path}`))
    .join("\n");
const found = (text: string, pattern: RegExp) =>
  [...new Set([...text.matchAll(pattern)].map(([, name]) => name))].sort();
const missingFrom = (text: string, codes: string[]) => codes.filter((code) => !text.includes(`\`${code}\``));

test("the error codes are those listed, and the job's page has each", () => {
  expect(found(readText("src/job/errors.ts"), /\| "(.*)"/g)).toEqual(errors);
  expect(missingFrom(readText("docs/reference/job.md"), errors)).toEqual([]);
});

test("the warning codes are those listed, and each has a comment for the manual", () => {
  expect(found(textOf("src", ".ts"), /\bcode(?::| =) "([^"]+)"/g)).toEqual(warnings);
  expect(found(readText("src/job/warning.ts"), /\| "(.*)"/g)).toEqual(warnings);
  expect(found(readText("src/job/warning.ts"), /\*\/\s*\| "(.*)"/g)).toEqual(warnings);
});

const flagsOf = (command: Command, path = "") =>
  command.commands.flatMap((child) => {
    const name = `${path} ${child.name()}`.trim();
    const own = child.options.flatMap(({ long, short }) => (short ? [long, short] : [long]));
    return [[name, own.sort().join(" ")], ...flagsOf(child, name)];
  });

test("the commands and their flags are those listed", () => {
  const program = new Command();
  for (const add of COMMANDS) add(program);
  expect(Object.fromEntries(flagsOf(program))).toEqual(flags);
});
