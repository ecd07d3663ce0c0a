import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readText, replaceFile, root } from "./files.mjs";

/** The bundles hold copies of the dependencies, whose licences ask that their notices go along. */
export function writeLicenses(file) {
  // The kernels hold parts of AssemblyScript's standard library, and its licence is also the loader's.
  const folders = Object.entries(JSON.parse(readText("package-lock.json")).packages)
    .filter(([folder, { dev, optional, devOptional }]) => folder && !dev && !optional && !devOptional)
    .map(([folder]) => folder);
  const notices = [...folders, "node_modules/assemblyscript"].map((folder) => {
    const texts = readdirSync(join(root, folder))
      .filter((entry) => /^(licen[cs]e|notice)/i.test(entry))
      .map((entry) => readText(`${folder}/${entry}`));
    const { name, license } = JSON.parse(readText(`${folder}/package.json`));
    return [`${name} (${license})`, ...texts].join("\n\n");
  });
  replaceFile(file, notices.join(`\n\n${"-".repeat(80)}\n\n`));
}
