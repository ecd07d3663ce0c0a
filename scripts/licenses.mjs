import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readText, replaceFile, root } from "./files.mjs";

/** The bundles hold copies of the dependencies, whose licences ask that their notices go along. */
export function writeLicenses(file) {
  // The kernels hold parts of AssemblyScript's standard library, and its licence is also the loader's.
  const names = [...Object.keys(JSON.parse(readText("package.json")).dependencies), "assemblyscript"];
  const notices = names.map((name) => {
    const folder = `node_modules/${name}`;
    const texts = readdirSync(join(root, folder))
      .filter((entry) => /^(licen[cs]e|notice)/i.test(entry))
      .map((entry) => readText(`${folder}/${entry}`));
    const { license } = JSON.parse(readText(`${folder}/package.json`));
    return [`${name} (${license})`, ...texts].join("\n\n");
  });
  replaceFile(file, notices.join(`\n\n${"-".repeat(80)}\n\n`));
}
