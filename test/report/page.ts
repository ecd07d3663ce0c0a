import { parseHTML } from "linkedom";

/** A report as a reader meets it. */
export function readPage(text: string) {
  const { document } = parseHTML(text) as unknown as { document: Document };
  const words = (element: Element) => element.textContent!.replace(/\s+/g, " ").trim();
  const all = (selector: string, within: ParentNode = document) => [...within.querySelectorAll(selector)];
  const figure = (caption: string) =>
    all("figure").find((element) => words(element.querySelector("figcaption")!).startsWith(caption))!;
  return {
    all,
    figure,
    text: words(document.body),
    texts: (selector: string, within?: ParentNode) => all(selector, within).map(words),
    rows: (caption: string) => all("tbody tr", figure(caption)).map((row) => all("th, td", row).map(words)),
    /** The headline figures and the assumptions, by their names. */
    terms: Object.fromEntries(
      all("dt").map((term) => [words(term), all("dd", term.parentElement!).map(words)]),
    ),
  };
}
