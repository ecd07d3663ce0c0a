// One page with every command's `--help`. A flag that means what it does for `analyze` is only named.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../files.mjs";

/** A flag with its description, which may run over several lines. */
const FLAG = /^ {2}(?:-\w, )?(--[\w-]+).*\n(?: {6,}.*\n)*/gm;
const EMPTY_GROUP = /^\S.*:\n(?:\n|$(?![^]))/gm;

const helpOf = (path) =>
  execFileSync(process.execPath, [join(root, "dist/cli.cjs"), ...path, "--help"], { encoding: "utf8" });
const onOneLine = (text) => text.replace(/\s+/g, " ");

/** The commands under this one, each with its help. */
function commandsUnder(path, help = helpOf(path)) {
  const [list] = /^Commands:\n(?: .*\n)+/m.exec(help) ?? [""];
  return [...list.matchAll(/^ {2}(?!help )([\w-]+)/gm)].flatMap(([, name]) => {
    const command = { path: [...path, name], help: helpOf([...path, name]) };
    return [command, ...commandsUnder(command.path, command.help)];
  });
}

export function commandsPage() {
  const shared = new Set(helpOf(["analyze"]).match(FLAG).map(onOneLine));
  const commands = commandsUnder([]).map(({ path, help }) => ({ name: path.join(" "), help }));
  const sections = commands.flatMap(({ name, help }) => {
    const named = [];
    const own = help.replace(FLAG, (entry, flag) => {
      if (name === "analyze" || !shared.has(onOneLine(entry))) return entry;
      if (flag !== "--help") named.push(`\`${flag}\``);
      return "";
    });
    return [
      `## ${name}`,
      `\`\`\`text\n${own.replace(EMPTY_GROUP, "").trim()}\n\`\`\``,
      named.length ? `It also takes these flags of [\`analyze\`](#analyze): ${named.join(", ")}.` : "",
    ];
  });
  const contents = commands.map(({ name }) => `[\`${name}\`](#${name.replaceAll(" ", "-")})`);
  return ["# Commands", `${contents.join(", ")}.`, ...sections].join("\n\n");
}
