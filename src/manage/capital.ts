import * as v from "valibot";
import { checkArguments } from "../job/arguments.js";
import { checkJob, checkMethod, type CheckedJob } from "../job/check.js";
import { ignored, notAnswering } from "../job/ignored.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { badArgument } from "../job/refusals.js";
import { keys } from "../job/schema-parts.js";
import type { Warning } from "../job/warning.js";
import type { BaselFigures } from "../measures/basel-capital.js";
import { baselCapitalOf } from "../methods/basel.js";
import { chooseMethod } from "../methods/choose.js";
import { solve } from "../methods/solve.js";
import type { Book } from "../model/book.js";
import { isProportional } from "../model/protection/protection.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import type { CapitalBridge, CapitalBridgeOptions, CapitalFigures } from "./capital-types.js";
import {
  analysisOf,
  atLevels,
  columnName,
  distinct,
  during,
  inTurn,
  segmentsOf,
  withProblem,
} from "./common.js";
import { concentrationOf } from "./concentration.js";
import { keyed, less, type Figure } from "./figure.js";
import { capitalsOf, granularCapitals, type Capitals } from "./granular.js";

type StepId = CapitalFigures["steps"][number]["id"];

/** The capital that a step leads to. */
interface Stage extends Capitals {
  id: StepId;
}

const schema = keys({ by: v.optional(columnName) });

/** How a warning names the book that a step leads to, where that is not the job's own. */
const BOOKS: Partial<Record<StepId, string>> = {
  parameters: "the granular book on one factor",
  sectors: "the granular book",
  names: "the book after the step of single names",
  contagion: "the book without protection",
};

/**
 * From Basel's capital to economic capital at the job's highest level: the regulator's parameters to the bank's, the
 * diversification among sectors, and the concentration in single names.
 */
export async function capitalBridge(
  job: Job | PreparedBook,
  bridge: CapitalBridgeOptions = {},
  options: RunOptions = {},
): Promise<CapitalBridge> {
  options = admit(job, options);
  const checked = checkJob(job);
  const own = bridgeJob(checked, checkArguments("capitalBridge", schema, bridge).by);
  // With the job's own levels and thresholds, the last figure is the very one that `analyze` gives.
  const whole = { ...own, levels: checked.levels, thresholds: checked.thresholds };
  const { analysis, basel, book } = await withProblem(whole, during(options, 0, 0.5), async (problem) => ({
    book: problem.book,
    basel: baselCapitalOf(own, problem.runner.engine),
    analysis: await solve(chooseMethod(problem), problem),
  }));

  const jobs = growingJobs(own, book);
  const plain = granularJob(jobs[0].job);
  const turn = (place: number) => inTurn(during(options, 0.5, 1), place, jobs.length + 1);
  const granular = (place: number, hasOneFactor: boolean) =>
    withProblem(plain, turn(place), (problem) => granularCapitals(problem, hasOneFactor));
  const oneFactor = book.factors.names.length > 1 ? await granular(0, true) : undefined;
  const sectors = await granular(1, false);
  const stages: Stage[] = [
    { id: "parameters", ...(oneFactor ?? sectors) },
    { id: "sectors", ...sectors },
  ];
  for (const [place, { id, job: grown }] of jobs.entries())
    stages.push({ id, ...capitalsOf(grown === own ? analysis : await analysisOf(grown, turn(place + 2))) });

  return {
    formatVersion: 1,
    level: own.levels[0],
    method: analysis.method,
    ...(analysis.scenarios !== undefined && { scenarios: analysis.scenarios }),
    ...figuresOf(basel, stages, 0),
    ...concentrationOf(own),
    ...(basel.contributions && { by: basel.contributions.by }),
    segments: (basel.contributions?.rows ?? []).map((row, place) => ({
      id: row.id,
      ...figuresOf(row, stages, place + 1),
    })),
    warnings: withStageWarnings([...analysis.warnings, ...basel.warnings, ...caveats(own, jobs)], stages),
  };
}

function bridgeJob(job: CheckedJob, by: string | undefined): CheckedJob {
  if (job.model.assetCorrelation) {
    const reason =
      "model.assetCorrelation does not say which part of a correlation is systematic, so the book has no granular limit. Use model.factors.";
    throw badArgument("capitalBridge", reason);
  }
  const level = Math.max(...job.levels);
  const atLevel = atLevels(notAnswering(job, ["thresholds", "downturnLgd"]), [level]);
  if (by === undefined && !job.contributions) return atLevel;
  return { ...atLevel, contributions: { by: segmentsOf(job, by).by, level, isNet: true } };
}

/** What depends on which obligors default has no granular limit, so it comes in by steps. The last job is the one given. */
function growingJobs(job: CheckedJob, book: Book): { id: StepId; job: CheckedJob }[] {
  const parts = (["contagion", "protection"] as const).filter((part) =>
    part === "contagion" ? book.contagion : !onlyRescales(book),
  );
  const jobs: { id: StepId; job: CheckedJob }[] = [];
  for (const id of parts.toReversed()) {
    jobs.unshift({ id, job });
    job = { ...job, model: { ...job.model, [id]: undefined } };
  }
  return [{ id: "names", job }, ...jobs];
}

/** Whether protection leaves each row a fixed share of its loss. */
function onlyRescales(book: Book): boolean {
  const covered = new Float64Array(book.rows.name.length);
  for (const { rows, share } of book.covers ?? []) for (const row of rows) covered[row] += share;
  return (
    (book.covers ?? []).every((cover) => isProportional(cover, book)) &&
    covered.every((share) => share <= 1 + 1e-12)
  );
}

/** A group is a large name. Any provider that is left cannot fail, and any contagion cannot spread. */
function granularJob(job: CheckedJob): CheckedJob {
  const protection = job.model.protection?.map((cover) => ({ ...cover, provider: undefined }));
  const model = { ...job.model, groups: undefined, contagion: undefined, protection };
  const method = job.method.type === "importance-sampling" ? job.method : checkMethod("importance-sampling");
  return { ...job, model, method };
}

/** `place` is among the stages' figures. */
function figuresOf(basel: BaselFigures, stages: Stage[], place: number): CapitalFigures {
  const capitals: Figure[] = [{ value: basel.capital }, ...stages.map(({ figures }) => figures[place])];
  return {
    exposure: basel.exposure,
    irbCapital: basel.capital,
    riskWeightedAssets: basel.riskWeightedAssets,
    ...keyed("oneFactorCapital", capitals[1]),
    ...keyed("granularCapital", capitals[2]),
    ...keyed("economicCapital", capitals[stages.length]),
    steps: stages.map(({ id }, step) => {
      const [before, after] = [capitals[step], capitals[step + 1]];
      // One figure less itself has no error.
      return { id, ...keyed("change", before === after ? { value: 0 } : less(after, before)) };
    }),
  };
}

function caveats({ model }: CheckedJob, [, ...added]: { id: StepId }[]): Warning[] {
  const warnings: Warning[] = added.map(({ id }) => ({
    code: "not-granular",
    message: `The job's ${id} has no granular limit. oneFactorCapital and granularCapital are without it, and it has a step of its own.`,
  }));
  const years = model.horizon?.years ?? 1;
  if (years === 1) return warnings;
  const message = `Basel's capital is over one year and the job's over ${years}, so the first step includes the longer or shorter horizon.`;
  return [...warnings, ignored(message)];
}

/** Adds what only an earlier stage has to say, with the book that it is about. The bridge has no periods to warn of. */
function withStageWarnings(own: Warning[], stages: Stage[]): Warning[] {
  const warnings = distinct(own);
  const said = new Set(own.map(({ message }) => message));
  for (const { id, warnings: theirs } of stages) {
    for (const { code, message } of theirs) {
      const subject = code === "not-granular" ? "" : `For ${BOOKS[id]}: `;
      if (!said.has(message)) warnings.push({ code, message: subject + message });
      said.add(message);
    }
  }
  return warnings.filter(({ code }) => code !== "periods-incomplete");
}
