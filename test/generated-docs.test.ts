// Uses the command and the declarations, which `npm run test:long` builds.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { FOLDER, generatedPages } from "../scripts/docs/pages.mjs";
import { readText, root } from "../scripts/files.mjs";

let pages: Record<string, string>;

beforeAll(async () => {
  pages = await generatedPages();
});

test("the generated pages are what `npm run docs` would write", () => {
  expect(readdirSync(join(root, FOLDER)).sort()).toEqual(Object.keys(pages).sort());
  for (const [name, text] of Object.entries(pages)) expect(readText(`${FOLDER}/${name}`), name).toBe(text);
});

test("they have every exported name, flag and warning code", () => {
  for (const [entry, names] of Object.entries(JSON.parse(readText("test/exports.json")))) {
    const headings = pages[`${entry === "index" ? "credit-tail" : entry}.md`].matchAll(/^## \w+ (\w+)$/gm);
    expect([...headings].map(([, name]) => name).sort()).toEqual(names);
  }
  const { flags, warnings } = JSON.parse(readText("test/stable-names.json"));
  for (const [command, list] of Object.entries<string>(flags)) {
    const section = pages["commands.md"].split("\n## ").find((text) => text.startsWith(`${command}\n`));
    expect(section.match(/-[\w-]+/g), command).toEqual(expect.arrayContaining(list.match(/\S+/g) ?? []));
  }
  expect(pages["warnings.md"].match(/(?<=^- \*\*`)[\w-]+/gm).sort()).toEqual(warnings);
});

test("they are at most 300 kB, and name no path of the checkout", () => {
  const text = Object.values(pages).join("");
  expect(Buffer.byteLength(text)).toBeLessThanOrEqual(300_000);
  expect(text).not.toContain(root);
});
