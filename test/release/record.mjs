// npm run record-release [-- CHECKOUT]  adds test/release/VERSION, from a built checkout: by default, this one.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { samplingErrors } from "./compare.mjs";
import { writeAnswers } from "./stored.mjs";

/** The runs with other seeds, which show how far each figure moves by chance. */
const SEEDS = Array.from({ length: 16 }, (_, i) => `${101 + i}`);
const BLOCK = /^```(\w*) *(\S*).*\n([^]*?)^```$/gm;
const COMMAND = /^(?:npx )?(credit-tail (?!app(?! --out)).*|node examples\/.*)$/gm;
/** These need a browser, another host, the checkout around them, or many seconds. */
const NOT_REPLAYED = /cloudflare-worker|make[\w-]*\.mjs|masala|hross-frontier/;

const here = fileURLToPath(new URL(".", import.meta.url));
const checkout = resolve(process.argv[2] ?? join(here, "../.."));
const read = (name) => readFileSync(join(checkout, name), "utf8");
const release = join(here, JSON.parse(read("package.json")).version);

/** The files, programs and commands of a page, in order. See test/support/manual.ts for how a page marks them. */
function examplesOf(page) {
  return [...read(page).matchAll(BLOCK)].flatMap(([, language, file, text], place) => {
    if (file) return file === "output" ? [] : { file, text };
    if (language === "js")
      return { name: `${page}, block ${place + 1}`, file: `${page.replaceAll("/", "-")}-${place}.mjs`, text };
    const lines = language === "sh" ? [...text.replaceAll("\\\n", "").matchAll(COMMAND)] : [];
    return lines.map(([, line]) => {
      const command = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      return { name: `${page}: ${command.join(" ")}`, command };
    });
  });
}

function replay(...seed) {
  const out = join(release, "replayed.json");
  const args = [join(here, "replay.mjs"), checkout, release, out, ...seed];
  execFileSync(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  const steps = JSON.parse(readFileSync(out, "utf8"));
  rmSync(out);
  return steps;
}

if (existsSync(release)) throw new Error(`${release} exists. Raise the version in package.json first.`);
mkdirSync(release);
for (const name of ["exports.json", "stable-names.json"])
  cpSync(join(checkout, "test", name), join(release, name));
cpSync(join(checkout, "examples"), join(release, "examples"), {
  recursive: true,
  filter: (path) => !NOT_REPLAYED.test(path.slice(checkout.length)),
});
const pages = [
  "README.md",
  ...readdirSync(join(checkout, "docs"), { recursive: true }).map((name) => `docs/${name}`),
];
const examples = pages.filter((name) => name.endsWith(".md")).flatMap(examplesOf);
for (const script of readdirSync(join(release, "examples")).map((name) => `examples/${name}`)) {
  const isProgram = script.endsWith(".mjs") && read(script).includes('from "credit-tail');
  if (isProgram && !examples.some(({ command }) => command?.includes(script)))
    examples.push({ name: script, command: ["node", script] });
}
writeFileSync(
  join(release, "manual.json"),
  `[\n${examples.map((one) => JSON.stringify(one)).join(",\n")}\n]\n`,
);

const steps = replay();
const reseeded = SEEDS.map((seed) => replay(seed));
for (const [name, step] of Object.entries(steps)) {
  step.errors = samplingErrors(
    step.answers,
    reseeded.map((run) => run[name].answers),
  );
}
writeAnswers(release, steps);
console.log(`Recorded ${Object.keys(steps).length} steps in ${release}.`);
