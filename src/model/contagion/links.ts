import { throwPathFaults, type PathFault } from "../../job/faults.js";
import type { Contents } from "../../job/portfolio.js";
import { show, suggest } from "../../job/wording.js";
import type { Book } from "../book.js";

export interface Link<Party = number> {
  from: Party;
  to: Party;
  probability: number;
}

const AMBIGUOUS = -1;

/** The job's links, between names. */
export function readLinks(given: Link<string>[], contents: Contents, book: Book): Link[] {
  if (given.length === 0) return [];
  const names = namesByLabel(contents, book);
  const faults: PathFault[] = [];
  const pairs = new Map<number, number>();
  const links = given.map((link, index) => {
    const path = `The job's model.contagion.links[${index}]`;
    const keys = () => ["model", "contagion", "links", index];
    const nameOf = (end: "from" | "to"): number => {
      const name = names.get(link[end]);
      const refuse = (why: () => string) =>
        faults.push([[...keys(), end], () => `${path}.${end} is ${show(link[end])}, ${why()}`]);
      if (name === undefined)
        refuse(() => `which is no row's id or obligor. ${suggest(link[end], [...names.keys()])}`);
      else if (name === AMBIGUOUS)
        refuse(() => "which is the id or obligor of rows that do not default together. Give each its own.");
      else if (end === "from" && book.names.count[name] > 1)
        refuse(() => "a pool. A link starts from one obligor, so give that one a row of its own.");
      return name ?? AMBIGUOUS;
    };
    const [from, to] = [nameOf("from"), nameOf("to")];
    if (from !== AMBIGUOUS && to !== AMBIGUOUS) {
      const pair = from * book.names.pd.length + to;
      if (from === to)
        faults.push([keys(), () => `${path} joins the obligor of ${show(link.from)} to itself. Remove it.`]);
      else if (!pairs.has(pair)) pairs.set(pair, index);
      else
        faults.push([
          keys(),
          () => `${path} joins the same obligors as links[${pairs.get(pair)}]. Keep one of them.`,
        ]);
    }
    return { from, to, probability: link.probability };
  });
  throwPathFaults("invalid-link", faults);
  return links;
}

function namesByLabel({ columns }: Contents, book: Book): Map<string, number> {
  const names = new Map<string, number>();
  const [ids, obligors] = [columns.get("id"), columns.get("obligor")];
  const enter = (label: string | undefined, name: number): void => {
    if (label) names.set(label, (names.get(label) ?? name) === name ? name : AMBIGUOUS);
  };
  book.rows.name.forEach((name, row) => {
    enter(ids?.text(row), name);
    enter(obligors?.text(row), name);
  });
  // A row's number stands for its id, but gives way to a label that the book spells out.
  book.rows.name.forEach((name, row) => {
    if (!ids?.text(row) && !names.has(String(row + 1))) names.set(String(row + 1), name);
  });
  return names;
}
