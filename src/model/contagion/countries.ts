import { findLabel } from "../../job/columns.js";
import { Faults, jobError } from "../../job/faults.js";
import type { Contents } from "../../job/portfolio.js";
import { locate } from "../../job/table.js";
import type { Warning } from "../../job/warning.js";
import { show, showAll, suggest } from "../../job/wording.js";
import type { Book } from "../book.js";
import type { Link } from "./links.js";

/** The countries that can have a crisis, which are numbered on from the names, and their links to their residents. */
export interface Countries {
  crises: number[];
  residents: Link[];
  warnings: Warning[];
}

export function readCountries(given: Record<string, number>, contents: Contents, book: Book): Countries {
  const listed = new Map(Object.entries(given).map(([country, crisis]) => [country.trim(), crisis]));
  const countries: Countries = { crises: [], residents: [], warnings: [] };
  if (listed.size === 0) return countries;
  const cells = findLabel(contents, "country");
  if (!cells) {
    const message = `The job has model.contagion.countries, but the portfolio has no column country. Its columns are ${showAll([...contents.columns.keys()])}. Add or rename a column.`;
    throw jobError("missing-column", "portfolio", message);
  }

  const size = book.names.pd.length;
  const crisisPd = (row: number): number => contents.numbers.crisisPd?.[row] ?? 1;
  const faults = new Faults(contents);
  const firstRows = new Int32Array(size).fill(-1);
  const firstResidents = new Map<string, number>();
  const nodes = new Map<string, number>();
  book.rows.name.forEach((name, row) => {
    const country = cells.text(row);
    const first = firstRows[name];
    if (first >= 0) {
      if (country === cells.text(first) && crisisPd(row) === crisisPd(first)) return;
      const describe = (place: number) =>
        `country ${show(cells.text(place))} and crisisPd ${crisisPd(place)}`;
      faults.add(
        row,
        () =>
          `the obligor has ${describe(row)}, but ${describe(first)} in ${locate(contents, first)}. Rows of one obligor must agree on both.`,
      );
      return;
    }
    firstRows[name] = row;
    if (country === "") return;
    if (!firstResidents.has(country)) firstResidents.set(country, row);
    const crisis = listed.get(country);
    if (!crisis || crisisPd(row) === 0) return;
    if (!nodes.has(country)) nodes.set(country, size + countries.crises.push(crisis) - 1);
    countries.residents.push({ from: nodes.get(country)!, to: name, probability: crisisPd(row) });
  });
  faults.throwIfAny();
  return { ...countries, warnings: mismatches([...listed.keys()], firstResidents, contents) };
}

/** A misspelt country would quietly be safe, so the two lists are compared both ways. */
function mismatches(listed: string[], firstResidents: Map<string, number>, contents: Contents): Warning[] {
  const warnings: Warning[] = [];
  const known = new Set(listed);
  const found = [...firstResidents.keys()];
  const unlisted = found.filter((country) => !known.has(country));
  if (unlisted.length > 0) {
    const place = locate(contents, firstResidents.get(unlisted[0])!);
    const message = `model.contagion.countries lacks ${showAll(unlisted)}, so no crisis strikes there. List a safe country with probability 0. ${show(unlisted[0])} is in ${place}. ${suggest(unlisted[0], listed)}`;
    warnings.push({ code: "unknown-country", message });
  }
  const unused = listed.filter((country) => !firstResidents.has(country));
  if (unused.length > 0) {
    const advice = found.length > 0 ? suggest(unused[0], found) : "The column country is empty.";
    const message = `No row is in ${showAll(unused)} of model.contagion.countries. ${advice}`;
    warnings.push({ code: "unused-country", message });
  }
  return warnings;
}
