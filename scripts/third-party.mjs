// The bundles hold copies of other packages. This writes their notices, and a lock file that `npm audit` can read.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { EXTERNAL } from "./bundles.mjs";
import { readText, replaceFile, root } from "./files.mjs";

const IMPORTED_PACKAGE = /(?:from |import\()"(?!node:)((?:@[\w.-]+\/)?\w[\w.-]*)/g;

/** The workbook's writer has this for its Node build, which is not the one that is bundled. */
const needsOf = ({ dependencies: { "archiver-node": _unused, ...others } = {} }) => others;

/** The packages that src/ imports and the build does not leave outside, with all that they depend on. */
function bundledFolders(packages) {
  const folders = new Set();
  const add = (name, importer = "") => {
    const folder = `${importer}${importer && "/"}node_modules/${name}`;
    if (!packages[folder])
      return importer && add(name, importer.replace(/\/?node_modules\/(@[^/]+\/)?[^/]+$/, ""));
    if (folders.has(folder)) return;
    folders.add(folder);
    for (const dependency of Object.keys(needsOf(packages[folder]))) add(dependency, folder);
  };
  for (const file of readdirSync(join(root, "src"), { recursive: true })) {
    if (!/\.tsx?$/.test(file)) continue;
    for (const [, name] of readText(`src/${file}`).matchAll(IMPORTED_PACKAGE)) {
      if (!EXTERNAL.includes(name)) add(name);
    }
  }
  return [...folders].sort();
}

function noticeOf(folder) {
  const texts = readdirSync(join(root, folder))
    .filter((entry) => /^(licen[cs]e|notice)/i.test(entry))
    .map((entry) => readText(`${folder}/${entry}`));
  const { name, license } = JSON.parse(readText(`${folder}/package.json`));
  return [`${name} (${license})`, ...texts].join("\n\n");
}

export function writeThirdParty() {
  const { packages } = JSON.parse(readText("package-lock.json"));
  const folders = bundledFolders(packages);
  // The kernels hold parts of AssemblyScript's standard library.
  const notices = [...folders, "node_modules/assemblyscript"].map(noticeOf);
  replaceFile("dist/third-party-licenses.txt", notices.join(`\n\n${"-".repeat(80)}\n\n`));

  const dependencies = {};
  const locked = { "": { dependencies } };
  for (const folder of folders) {
    const { version, integrity, license } = packages[folder];
    locked[folder] = { version, integrity, license, dependencies: needsOf(packages[folder]) };
    const [, name, nested] = folder.split("node_modules/");
    if (!nested) dependencies[name] = version;
  }
  const write = (name, value) => replaceFile(`dist/bundled/${name}`, JSON.stringify(value, null, 2));
  write("package.json", { private: true, dependencies });
  write("package-lock.json", { lockfileVersion: 3, packages: locked });
}
