// What is wrong with a book, shown as a spreadsheet would show it.
import { byId, element } from "./dom.js";

/** 1 is A, and 27 is AA. */
const letters = (column) =>
  column > 0 ? letters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : "";

const inFileOrder = (a, b) => a.line - b.line || a.column - b.column || 0;

export function hideProblem() {
  byId("problem").hidden = true;
}

export function showProblem({ message, places = [], excerpt }, heading) {
  const rest = /and \d+ more\.$/.exec(message)?.[0];
  const parts = [
    element("h2", {}, heading),
    excerpt && sheet(excerpt, places),
    places.length > 0 ? element("ul", {}, places.toSorted(inFileOrder).map(item)) : element("p", {}, message),
    places.length > 0 && rest && element("p", {}, rest),
  ];
  const problem = byId("problem");
  problem.replaceChildren(...parts.filter(Boolean));
  problem.hidden = false;
  (problem.querySelector("mark") ?? problem).scrollIntoView({ block: "nearest", inline: "center" });
}

function item({ line, column, message }) {
  const address = line && (column ? `${letters(column)}${line}` : `Line ${line}`);
  return element("li", {}, element("b", {}, address), element("span", {}, message));
}

function sheet({ headers, lines }, places) {
  const isBad = (line, index) => places.some((place) => place.line === line && place.column === index + 1);
  const heading = (header, index) =>
    element("th", { scope: "col" }, element("small", {}, letters(index + 1)), header);
  const row = ([line, cells]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, String(line)),
      cells.map((text, index) =>
        element("td", {}, isBad(line, index) ? element("mark", {}, text || "(empty)") : text),
      ),
    );
  return element(
    "div",
    { class: "sheet", tabindex: 0, role: "group", "aria-label": "The lines with bad cells" },
    element(
      "table",
      {},
      element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Line"), headers.map(heading))),
      element("tbody", {}, [...lines].sort(([a], [b]) => a - b).map(row)),
    ),
  );
}
