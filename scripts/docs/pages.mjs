import { format, resolveConfig } from "prettier";
import { apiPages } from "./api.mjs";
import { commandsPage } from "./commands.mjs";
import { combinationsPage, warningsPage } from "./tables.mjs";

export const FOLDER = "docs/api";
const MARK = "<!-- Generated from the source by `npm run docs`. Do not edit. -->";

/** The text of each generated page, by its name in FOLDER. The command and the types must have been built. */
export async function generatedPages() {
  const pages = {
    ...apiPages(),
    "commands.md": commandsPage(),
    "warnings.md": warningsPage(),
    "combinations.md": await combinationsPage(),
  };
  const style = {
    ...(await resolveConfig(import.meta.filename)),
    parser: "markdown",
    objectWrap: "collapse",
  };
  for (const [name, text] of Object.entries(pages)) pages[name] = await format(`${MARK}\n\n${text}`, style);
  return pages;
}
