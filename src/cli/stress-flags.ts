// Stresses from the command line: files of them, and factors that flags fix.
import { InvalidArgumentError, type Command } from "commander";
import { openingText } from "../input/decode.js";
import { parseJson } from "../input/json.js";
import { openSource, wholeOf } from "../input/source.js";
import { Faults } from "../job/faults.js";
import type { Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import type { Shock, Stress } from "../manage/index.js";
import { UsageError } from "./errors.js";
import { fileChunks } from "./input-file.js";
import { toNumber } from "./job-flags.js";
import { readRecords, type OwnFiles } from "./own-files.js";
import { tell } from "./streams.js";

type Fix = [factor: string, path: number[]];

export interface StressFlags {
  stress?: string[];
  fix?: Fix[];
}

export function addStressFlags(command: Command): Command {
  return command
    .option(
      "--stress <file>",
      "named stresses, as JSON or as a table with the columns id, factor, period, value, by, on, pd, lgd and ead; it may repeat",
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option(
      "--fix <factor=value>",
      "fix a factor, or give it a value for each period, as in common=-2.5,-1; repeated, they make one stress",
      addFix,
    );
}

function addFix(text: string, earlier: Fix[] = []): Fix[] {
  const at = text.lastIndexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write FACTOR=VALUE, such as common=-2.5.");
  const factor = text.slice(0, at).trim();
  if (earlier.some(([other]) => other === factor))
    throw new InvalidArgumentError(`${show(factor)} is fixed twice. Remove one.`);
  const values = text.slice(at + 1).split(",");
  return [...earlier, [factor, values.map((value) => toNumber(value.trim()))]];
}

/** Those of the files, and then that of `--fix`. Their values are for `stressTest` to check. */
export async function stressesOf(
  { stress: paths = [], fix }: StressFlags,
  files: OwnFiles,
): Promise<Stress[]> {
  const lists: Stress[][] = [];
  for (const path of paths) lists.push(await files.read(path, (warnings) => readStresses(path, warnings)));
  if (!fix) return lists.flat();
  const id = fix.map(([factor, path]) => `${factor} ${path.join(", ")}`).join("; ");
  const factors = Object.fromEntries(fix.map(([factor, path]) => [factor, path.length > 1 ? path : path[0]]));
  return [...lists.flat(), { id, factors }];
}

async function readStresses(path: string, warnings: Warning[]): Promise<Stress[]> {
  const source = await openSource(fileChunks(path));
  if (/^[[{]/.test(openingText(source.head))) {
    const value = parseJson(
      await wholeOf(source, "jsonBytes"),
      path,
      (message) => new UsageError(message),
      (message) => tell(`warning: ${message}`),
    );
    return [value].flat() as Stress[];
  }
  const { records, table } = await readRecords<Line>(source, COLUMNS, warnings);
  return gathered(records, table);
}

const COLUMNS = {
  subject: "stresses",
  labels: ["id", "factor", "by", "on"],
  numbers: ["period", "value", "pd", "lgd", "ead"],
  required: ["id"],
};

/** A row of the table fixes a factor, or has a shock, or both. */
interface Line extends Shock {
  id: string;
  factor?: string;
  period?: number;
  value?: number;
}

/** The rows with one id make one stress. A path has a row for each period, in order. */
function gathered(lines: Line[], table: Table): Stress[] {
  const stresses = new Map<string, { factors: Map<string, number | number[]>; shocks: Shock[] }>();
  const faults = new Faults(table);
  lines.forEach(({ id, factor, period, value, ...shock }, row) => {
    const refuse = (problem: string) => faults.add(row, () => problem);
    if (!stresses.has(id)) stresses.set(id, { factors: new Map(), shocks: [] });
    const { factors, shocks } = stresses.get(id)!;
    const isShock = Object.keys(shock).length > 0;
    if (isShock && (shock.pd ?? shock.lgd ?? shock.ead) === undefined)
      refuse("the shock has no multiplier. Fill in pd, lgd or ead.");
    else if (shock.by !== undefined && shock.on === undefined) refuse("on is empty. Name the segment.");
    else if (isShock) shocks.push(shock);

    if (factor === undefined) {
      if ((period ?? value) !== undefined) refuse("factor is empty. Name the factor that this row fixes.");
      else if (!isShock) refuse("the row changes nothing. Fix a factor, or fill in pd, lgd or ead.");
      return;
    }
    const earlier = factors.get(factor) ?? [];
    if (value === undefined) refuse(`value is empty. Give ${show(factor)} one.`);
    else if (!Array.isArray(earlier) || (period === undefined && earlier.length > 0))
      refuse(`${show(factor)} is fixed twice in this stress. Remove one row, or give each a period.`);
    else if (period === undefined) factors.set(factor, value);
    else if (period === earlier.length + 1) factors.set(factor, [...earlier, value]);
    else
      refuse(
        `period is ${period}, but the next of ${show(factor)} is ${earlier.length + 1}. List them in order, from 1.`,
      );
  });
  faults.throwIfAny();
  return Array.from(stresses, ([id, { factors, shocks }]) => ({
    id,
    ...(factors.size > 0 && { factors: Object.fromEntries(factors) }),
    ...(shocks.length > 0 && { shocks }),
  }));
}
