import * as v from "valibot";
import { checkArguments } from "../job/arguments.js";
import { checkJob, type CheckedJob } from "../job/check.js";
import { ignored } from "../job/ignored.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { saidOf } from "../job/refusals.js";
import { either, keys, label, listOf, numberWhere } from "../job/schema-parts.js";
import { show } from "../job/wording.js";
import type { Analysis } from "../measures/analysis.js";
import { chooseMethod } from "../methods/choose.js";
import { solve } from "../methods/solve.js";
import type { Book } from "../model/book.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { analysisOf, columnName, inTurn, numbersByName, withProblem } from "./common.js";
import { withShocks } from "./shocks.js";
import type { Stress, StressTest } from "./stress-types.js";
import { fixFactors, solveGiven } from "./stressed-analysis.js";

const MOST_STRESSES = 1000;
const MOST_SHOCKS = 100_000;
const MOST_PERIODS = 120;

const inRange = (least: number, most: number, wanted: string) =>
  numberWhere((value) => value >= least && value <= most, `${wanted}, from ${least} to ${most}`);

function factorsSchema({ model }: CheckedJob) {
  const value =
    model.dependence.type === "credit-risk-plus"
      ? inRange(0, 1000, "a multiple of the sector's mean default rate")
      : inRange(-10, 10, "a number of standard deviations");
  return numbersByName(either(Array.isArray, listOf(value, 1, MOST_PERIODS), value));
}

const multiplier = v.optional(inRange(0, 1000, "a multiplier"));

const shockSchema = v.pipe(
  keys({
    by: v.optional(columnName),
    on: v.optional(label("a segment's label")),
    pd: multiplier,
    lgd: multiplier,
    ead: multiplier,
  }),
  v.check(({ by, on }) => by === undefined || on !== undefined, "has by, but not on. Name the segment."),
  v.check(({ pd, lgd, ead }) => (pd ?? lgd ?? ead) !== undefined, "changes nothing. Give it pd, lgd or ead."),
);

function stressesSchema(job: CheckedJob) {
  const stress = v.pipe(
    keys({
      id: label("a name for the stress"),
      factors: v.optional(factorsSchema(job)),
      shocks: v.optional(listOf(shockSchema, 0, MOST_SHOCKS)),
    }),
    v.check(
      ({ factors, shocks }) => Boolean(factors?.size || shocks?.length),
      "changes nothing. Give it factors or shocks.",
    ),
  );
  const repeated = (stresses: { id: string }[]) =>
    stresses.find(({ id }, place) => stresses.findIndex((other) => other.id === id) < place)?.id;
  return v.pipe(
    listOf(stress, 1, MOST_STRESSES),
    v.check(
      (stresses) => repeated(stresses) === undefined,
      ({ input }) => `has the id ${show(repeated(input))} twice. Give each stress its own.`,
    ),
  );
}

type CheckedStress = v.InferOutput<ReturnType<typeof stressesSchema>>[number];

/** The job's analysis as it stands, and under each of these stresses, all with the job's seed. */
export async function stressTest(
  job: Job | PreparedBook,
  stresses: readonly Stress[],
  options: RunOptions = {},
): Promise<StressTest> {
  options = admit(job, options);
  const checked = checkJob(job);
  const list = checkArguments("stressTest", stressesSchema(checked), stresses, "stresses");
  const turn = (place: number) => inTurn(options, place, list.length + 1);
  const named = ({ id }: CheckedStress) => `In the stress ${show(id)}`;

  const { base, book } = await withProblem(checked, turn(0), async (problem) => {
    // A fault in the last stress should not wait for the runs of all the others.
    for (const stress of list) {
      await naming(named(stress), async () => {
        withShocks(checked, problem.book, stress.shocks ?? [], []);
        if (stress.factors?.size) fixFactors(checked, problem.book, stress.factors);
      });
      await problem.runner.pause();
    }
    return { base: await solve(chooseMethod(problem), problem), book: problem.book };
  });
  const stressed: StressTest["stressed"] = [];
  for (const [place, stress] of list.entries()) {
    const { id, factors, shocks } = stress;
    const analysis = await naming(named(stress), () => underStress(checked, book, stress, turn(place + 1)));
    stressed.push({
      id,
      ...(factors && { factors: Object.fromEntries(factors) }),
      ...(shocks && { shocks }),
      ...analysis,
    });
  }
  return { formatVersion: 1, base, stressed };
}

/** The job's analysis under one stress that only fixes factors, without the base. See `Stress` for the values. */
export async function stressFactors(
  job: Job | PreparedBook,
  factors: NonNullable<Stress["factors"]>,
  options: RunOptions = {},
): Promise<Analysis> {
  options = admit(job, options);
  const checked = checkJob(job);
  const schema = v.pipe(
    factorsSchema(checked),
    v.check((values) => values.size > 0, "fixes no factor. Give at least one."),
  );
  const values = checkArguments("stressFactors", schema, factors);
  return naming("stressFactors", () => givenFactors(checked, values, options));
}

/** `book` is that of the job, before the stress. */
async function underStress(
  job: CheckedJob,
  book: Book,
  { factors, shocks = [] }: CheckedStress,
  options: RunOptions,
): Promise<Analysis> {
  // A shock may give a rated loan a PD of its own, which is no fault of the book.
  const isOverride = ({ code }: { code: string }) => code === "pd-overrides-rating";
  const added = book.warnings.filter(isOverride);
  const analysis = await givenFactors(withShocks(job, book, shocks, added), factors, options);
  return {
    ...analysis,
    warnings: [...analysis.warnings.filter((warning) => !isOverride(warning)), ...added],
  };
}

function givenFactors(job: CheckedJob, factors: CheckedStress["factors"], options: RunOptions) {
  if (!factors?.size) return analysisOf(job, options);
  const unused = job.downturnLgd ? [ignored("A stress that fixes factors has no downturn LGD.")] : [];
  const warnings = [...job.warnings, ...unused];
  const given = { ...job, downturnLgd: false, isByPeriod: true, warnings };
  return withProblem(given, options, (problem) =>
    solveGiven(problem, fixFactors(given, problem.book, factors)),
  );
}

/** Says in any refusal what it is about. */
const naming = <Result>(subject: string, work: () => Promise<Result>): Promise<Result> =>
  work().catch((error: unknown) => {
    throw saidOf(subject, error);
  });
