// What a run took for granted, in plain words, for the report and for every workbook.
import { COPULA_NAMES, LGD_MODEL_NAMES, SETTING_NAMES } from "../format/model-names.js";
import { counted, formatCount, formatLevel } from "../format/numbers.js";
import type { Sheet } from "../format/sheet.js";
import type { CheckedJob } from "../job/check.js";
import type { Job } from "../job/job.js";
import { VERSION } from "../job/version.js";
import { showAll } from "../job/wording.js";
import type { Analysis } from "../measures/analysis.js";

export type Fact = [heading: string, text: string];

type Run = Partial<Pick<Analysis, "method" | "scenarios" | "provenance">>;

/** Those with nothing to say are left out. */
export function assumptionsOf(job: Job, checked: CheckedJob, run: Run = {}): Fact[] {
  const { size, columns } = checked.portfolio;
  const facts: Fact[] = [
    ["Book", `${counted(size, "row")}, with the columns ${listed(columns)}`],
    ["Confidence level", checked.levels.map(formatLevel).join(", ")],
    ...modelFacts(job, checked),
    ["Method", described({ ...checked.method, type: run.method ?? checked.method.type })],
    ["Precision", checked.scenarios ? "" : `Expected shortfall within ±${formatLevel(checked.tolerance)}`],
    ["Scenarios", run.scenarios ? formatCount(run.scenarios) : ""],
    ["Seed", String(checked.seed)],
    ["Job hash", run.provenance?.jobHash ?? ""],
    ["Version", `credit-tail ${VERSION}`],
  ];
  return facts.filter(([, text]) => text);
}

export const assumptionsSheet = (facts: Fact[], warnings: string[]): Sheet => ({
  name: "Assumptions and warnings",
  columns: [
    ["Subject", "text"],
    ["Statement", "text"],
  ],
  rows: [...facts, ...(warnings.length > 0 ? warnings : ["None"]).map((message) => ["Warning", message])],
});

function modelFacts(job: Job, { model, portfolio }: CheckedJob): Fact[] {
  const { factors, assetCorrelation, dependence, lgd, ...rest } = model;
  // As the job writes them: their defaults may be stand-ins for "no bound".
  const further = Object.entries(job.model ?? {}).filter(([key]) => key in rest);
  const usualLgd = portfolio.columns.includes("lgdSd")
    ? "independent beta where a row has lgdSd"
    : "constant";
  let drivers = factors ? listed(factors.names) : "One, common to all";
  if (assetCorrelation)
    drivers = `A matrix of asset correlations among ${counted(assetCorrelation.matrix.length, "obligor")}`;
  if (dependence.type === "credit-risk-plus")
    drivers = `Gamma sectors: ${listed(Object.keys(dependence.variances))}`;
  const hasOwnCorrelations = assetCorrelation || dependence.type === "credit-risk-plus";
  const usualRho = factors?.weights === "loadings" ? "From the factor loadings" : "From Basel's formula";
  const rho = portfolio.columns.includes("rho") ? "From the column rho" : usualRho;
  const between = factors?.correlation ?? "";
  return [
    ["Factors", drivers],
    ["Correlation of factors", typeof between === "object" ? "From a matrix" : String(between)],
    ["Asset correlation", hasOwnCorrelations || dependence.type === "logit" ? "" : rho],
    ["Copula", described(dependence, COPULA_NAMES)],
    ["LGD model", lgd ? described(lgd, lgdNames(lgd)) : `As in the book: ${usualLgd}`],
    ...further.map(([key, part]): Fact => [
      SETTING_NAMES[key] ?? headingOf(key),
      part ? described(part) : "",
    ]),
  ];
}

/** The law of "index" need not be a beta, nor follow the economy. */
function lgdNames(lgd: NonNullable<CheckedJob["model"]["lgd"]>): Record<string, string> {
  const isUsual = lgd.type !== "index" || (lgd.distribution === "beta" && lgd.loading > 0);
  return isUsual ? LGD_MODEL_NAMES : { index: "Random" };
}

const listed = (names: readonly string[]) => showAll(names).replaceAll('"', "");

const spaced = (key: string) => key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

/** "Rating aliases" for `ratingAliases`. */
export const headingOf = (key: string): string =>
  spaced(key).replace(/\b(pd|lgd)\b|^./g, (first) => first.toUpperCase());

/** Its type and its settings. Of a list or a table it gives only the size: the job has the rest. */
function described(options: object, typeNames: Record<string, string> = {}): string {
  if (Array.isArray(options)) return counted(options.length, "item");
  const settings = Object.entries(options).filter(([, value]) => value !== undefined);
  return settings
    .map(([name, value]) => {
      if (name === "type") return typeNames[value] ?? headingOf(value.replace(/(?<=[a-z])-/g, " "));
      return typeof value === "object"
        ? `${spaced(name)} (${formatCount(Object.keys(value).length)})`
        : `${SETTING_NAMES[name]?.toLowerCase() ?? (/^[a-z]+[A-Z][a-z]/.test(name) ? spaced(name) : name)} ${value}`;
    })
    .join(", ");
}
