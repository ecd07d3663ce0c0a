import { shorten } from "../../format/labels.js";
import { formatLevel, type MoneyFormat } from "../../format/numbers.js";
import { isRecord } from "../../job/schema-parts.js";
import type { Analysis, ConvergencePoint } from "../../measures/analysis.js";
import { assumptionsOf } from "../../sheets/assumptions.js";
import { columns, panel, section } from "../blocks.js";
import { convergenceChart } from "../charts/convergence.js";
import type { Findings } from "../findings.js";
import { html, type Content } from "../html.js";

const LONGEST_FACT = 300;
const ROUNDING = 1e-9;

/** Characters of JSON. The page stays small although a model may hold a matrix of a million numbers. */
const LONGEST_PART = 4000;
const MOST_KEYS = 12;
const LEFT_OUT = "(left out)";

export function assumptionsSection(
  findings: Findings,
  notes: Record<string, string>,
  money: MoneyFormat,
): Content {
  const { job, checked, analysis } = findings;
  const facts = [...assumptionsOf(job, checked, analysis), ...Object.entries(notes)];
  const lines = facts.map(
    ([name, fact]) =>
      fact &&
      html`<div>
        <dt>${name}</dt>
        <dd>${shorten(fact, LONGEST_FACT)}</dd>
      </div>`,
  );
  return section(
    "Assumptions, and how to repeat the run",
    "The same book, job and version give the same figures on any machine.",
    columns(
      panel("The run", html`<dl class="facts">${lines}</dl>`),
      html`<div>${[convergencePanel(analysis, money), jobPanels(findings)]}</div>`,
    ),
  );
}

function convergencePanel({ convergence = [], risk }: Analysis, money: MoneyFormat): Content {
  const isUncertain = ({ expectedShortfallInterval: [low, high] }: ConvergencePoint) =>
    high - low > ROUNDING * Math.abs(high);
  if (convergence.length < 2 || !convergence.some(isUncertain)) return undefined;
  const level = formatLevel(Math.max(...risk.map(({ level }) => level)));
  return panel(
    "How the simulation settled",
    convergenceChart(convergence, money),
    `At ${level}, with its 95% interval, had the run stopped there.`,
  );
}

function jobPanels({ job, checked, asked, review }: Findings): Content {
  const { portfolio, ...rest } = job;
  const contributions = review ? { level: review.level, by: review.breakdowns!.map(({ by }) => by) } : false;
  const lines = jsonLines({ ...rest, contributions, seed: checked.seed });
  const options = jsonLines(asked);
  const block = (lines: string[]) =>
    html`<p class="job">${lines.map((line) => html`<code>${line}</code>`)}</p>`;
  const isCut = lines.some((line) => line.includes(LEFT_OUT));
  return [
    panel(
      "The job, without its portfolio",
      block(lines),
      isCut && "Parts that are too long to print are left out: keep the job's file.",
    ),
    options.length > 0 && panel("The report's options", block(options)),
  ];
}

/** JSON with a line for each key. */
function jsonLines(record: object): string[] {
  const entries = Object.entries(record).filter(([, value]) => value !== undefined);
  return entries.map(([key, value], i) => {
    const text = JSON.stringify(abridged(value), null, 1).replace(/,\n */g, ", ").replace(/\n */g, "");
    return `${i === 0 ? "{" : ""}"${key}": ${text}${i === entries.length - 1 ? "}" : ","}`;
  });
}

function abridged(value: unknown): unknown {
  if (value === undefined || JSON.stringify(value).length <= LONGEST_PART) return value;
  if (!isRecord(value) || Object.keys(value).length > MOST_KEYS) return LEFT_OUT;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, abridged(part)]));
}
