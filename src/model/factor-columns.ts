import { isLabel, knownColumn } from "../job/columns.js";
import type { CreditTailError } from "../job/errors.js";
import { jobError } from "../job/faults.js";
import type { FactorModel } from "../job/job.js";
import type { Cells, Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { finder, fold, show, showAll, spelling } from "../job/wording.js";

/** The columns that tie rows to factors. With none, every row is on the model's only factor. */
export interface FactorColumns {
  named?: Cells;
  weights: { factor: number; cells: Cells; name: string }[];
}

export function findFactorColumns(
  table: Table,
  model: FactorModel | undefined,
  warnings: Warning[],
): FactorColumns {
  const { columns } = table;
  const named = columns.get("factor");
  if (!model) {
    const message =
      "The factor column is only a label, since the job has no model.factors: all rows share one common factor.";
    if (named) warnings.push({ code: "column-ignored", message });
    return { weights: [] };
  }

  const { names } = model;
  const findFactor = finder(names);
  const headers = [...columns.keys()].filter(isLabel);
  const findHeader = finder(headers);
  const weights = names.flatMap((spelt, factor) => {
    const name = headers[findHeader(spelt) ?? -1];
    if (name === undefined || findFactor(name) !== factor) return [];
    // Beside a factor column, a label such as "country" is not taken for the weights on a factor "Country".
    if (named && name !== spelt && holdsWords(table, name)) return [];
    return [{ factor, cells: columns.get(name)!, name }];
  });
  const labels = headers.filter((header) => !weights.some(({ name }) => name === header));
  refuseStrayWeights(table, labels, names, weights);
  if (named && weights.length === 0) return { named, weights };

  const absent = names.filter((_, factor) => !weights.some((column) => column.factor === factor));
  for (const name of absent) refuseNearMiss(name, labels, columns);
  if (weights.length === 0 && (names.length > 1 || model.weights === "loadings")) {
    throw jobError(
      "missing-column",
      "portfolio",
      `The portfolio does not say which factors its rows depend on. Add a column "factor", or columns of weights named ${showAll(names)}.`,
    );
  }
  if (weights.length > 0 && !named && absent.length > 0 && labels.length > 0) {
    const message = `No column holds weights on ${showAll(absent)}, so they are 0. These columns are only labels: ${showAll(labels)}.`;
    warnings.push({ code: "unused-factor", message });
  }
  return { named, weights };
}

/** Whether a column has text, and nothing that begins like a number. */
function holdsWords({ columns, size }: Table, header: string): boolean {
  const cells = columns.get(header)!;
  let hasText = false;
  for (let row = 0; row < size; row++) {
    const text = cells.text(row);
    if (/^\W*\d/.test(text)) return false;
    hasText ||= text !== "";
  }
  return hasText;
}

/** Numbers under another spelling of a factor's name would be a label, and their rows would lose those weights. */
function refuseStrayWeights(
  table: Table,
  labels: string[],
  names: readonly string[],
  weights: FactorColumns["weights"],
): void {
  const keyOf = (name: string) => fold(spelling(name));
  const factors = new Map(names.map((name, factor) => [keyOf(name), factor]));
  for (const label of labels) {
    const factor = factors.get(keyOf(label));
    if (factor === undefined || holdsWords(table, label)) continue;
    const twin = weights.find((column) => column.factor === factor);
    if (!twin) throw nearMiss(label, names[factor]);
    const message = `The columns ${show(twin.name)} and ${show(label)} both name the factor ${show(names[factor])}. Put its weights in one column, and rename or remove the other.`;
    throw jobError("ambiguous-column", "portfolio", message);
  }
}

/** A factor without a column of weights must not have one that is read as something else. */
function refuseNearMiss(factor: string, labels: string[], columns: Table["columns"]): void {
  const known = knownColumn(factor);
  if (known !== undefined && columns.has(known)) {
    const message = `The factor ${show(factor)} cannot have weights, since a column of that name is read as ${known}. Rename the factor.`;
    throw jobError("ambiguous-column", "portfolio", message);
  }
  const label = labels.find((column) => fold(column) === fold(factor));
  if (label !== undefined) throw nearMiss(label, factor);
}

function nearMiss(label: string, factor: string): CreditTailError {
  const message = `The column ${show(label)} is spelt almost like the factor ${show(factor)}. Spell them alike if it holds weights; if not, rename it.`;
  return jobError("ambiguous-column", "portfolio", message);
}
