// Pages that list what the source keeps in tables: warnings, and models that do not combine.
import { build } from "esbuild";
import { readText, root } from "../files.mjs";

async function load(file) {
  const options = { entryPoints: [file], absWorkingDir: root, bundle: true, format: "esm", write: false };
  const [{ text }] = (await build(options)).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}

const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

export function warningsPage() {
  const members = readText("src/job/warning.ts").matchAll(/(?:\/\*\*((?:(?!\*\/)[^])*)\*\/\s*)?\| "(.*)"/g);
  const items = [...members].map(
    ([, comment = "", code]) => `- **\`${code}\`**${comment.replace(/\n *\*/g, "")}`,
  );
  return `# Warnings

Every result has \`warnings\`, each with a stable \`code\` and a \`message\` that gives the details and the remedy. A code
means the same wherever it is raised.

${items.join("\n")}`;
}

export async function combinationsPage() {
  const { CLASHES, FEATURES } = await load("src/model/combinations.ts");
  const named = (feature) => FEATURES[feature].replace(/model\.[\w.]+|downturnLgd|\brho\b/g, "`$&`");
  const rows = CLASHES.map(({ one, others, reason }) => [named(one), others.map(named).join("; "), reason]);
  return `# Models that do not combine

A job with one of these pairs is refused with the code \`invalid-job\`. Simulation takes every other mix of models, and
[the other methods take fewer](../reference/methods.md#which-method-carries-which-model).

${table(["This", "Does not combine with", "Because"], rows)}`;
}
