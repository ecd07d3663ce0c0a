// A page for each entry point. Declarations are shown as TypeScript, with the unexported types that they name: tables of
// properties would lose those types, and the fields of nested objects.
import { NODE_SUBPATHS, SUBPATHS } from "../bundles.mjs";
import { Declarations } from "./declarations.mjs";

const ENTRIES = [
  { page: "credit-tail.md", title: "credit-tail", entry: "index" },
  ...[...SUBPATHS, ...NODE_SUBPATHS].map((name) => ({
    page: `${name}.md`,
    title: `credit-tail/${name}`,
    entry: `${name}/index`,
  })),
];
/** Types that have a page of their own. */
const OWN_PAGES = new Map([["WarningCode", "warnings.md"]]);

const proseOf = (comment) => comment.replace(/^\/\*\* ?|\*\/$|^ *\* ?(?!\/)/gm, "").trim();

/** The pages, by file name. */
export function apiPages() {
  const declarations = new Declarations(ENTRIES.map(({ entry }) => entry));
  /** Where each symbol is shown. */
  const links = new Map();

  function itemsOf({ page, entry }) {
    const items = declarations.exportsOf(entry).map(({ name, symbol, isType }) => {
      const heading = `${isType ? "Type" : "Function"} ${name}`;
      const link = `${page}#${heading.toLowerCase().replace(" ", "-")}`;
      if (!links.has(symbol)) links.set(symbol, link);
      return { name, symbol, isType, heading, link };
    });
    return items.sort((a, b) => a.heading.localeCompare(b.heading, "en"));
  }

  /** An unexported type is shown once, under the first export that needs it. */
  function sectionOf({ symbol, heading, link }) {
    const [first, ...rest] = declarations.textsOf(symbol);
    const named = declarations.namedBy(symbol);
    for (const other of named) {
      if (links.has(other) || OWN_PAGES.has(other.name)) continue;
      links.set(other, link);
      rest.push(...declarations.textsOf(other));
      for (const further of declarations.namedBy(other)) named.add(further);
    }
    const elsewhere = [...named]
      .filter((other) => links.get(other) !== link)
      .map((other) => `[${other.name}](${OWN_PAGES.get(other.name) ?? links.get(other)})`);
    const code = [first.code, ...rest.map(({ comment, code }) => `${comment}\n${code}`)].join("\n\n");
    const seeAlso = elsewhere.length > 0 ? `See ${elsewhere.join(", ")}.` : "";
    return [`## ${heading}`, proseOf(first.comment), `\`\`\`ts\n${code}\n\`\`\``, seeAlso].join("\n\n");
  }

  const pages = ENTRIES.map((entry) => ({ ...entry, items: itemsOf(entry) }));
  return Object.fromEntries(
    pages.map(({ page, title, items }) => {
      const functions = items
        .filter(({ isType }) => !isType)
        .map(({ name, link }) => `[\`${name}\`](${link})`);
      // Types are worked out first, so that an unexported one stands with the type that holds it rather than with a function.
      const types = items.filter(({ isType }) => isType).map(sectionOf);
      const sections = [...items.filter(({ isType }) => !isType).map(sectionOf), ...types];
      const text = [`# ${title}`, `Functions: ${functions.join(", ")}.`, ...sections].join("\n\n");
      return [page, text.replaceAll(`](${page}#`, "](#")];
    }),
  );
}
