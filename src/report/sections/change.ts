import { largest } from "../../format/largest.js";
import { formatCount, formatLevel, inUnit, signed, spoken, type MoneyFormat } from "../../format/numbers.js";
import type { ExplainedFigures, Explanation } from "../../manage/explanation.js";
import type { Interval } from "../../measures/analysis.js";
import { EXPLAINED_STEPS } from "../../sheets/step-names.js";
import { bold, columns, nameOf, panel, section, table } from "../blocks.js";
import { waterfallChart } from "../charts/waterfall.js";
import { html, type Content } from "../html.js";
import { byColumn } from "../segments.js";

const MOST_SEGMENTS = 12;

export function changeSection(explanation: Explanation, money: MoneyFormat): Content {
  const { before, after, steps, level } = explanation;
  const measure = `Expected shortfall ${formatLevel(level)}`;
  const stage = (name: string, figures: ExplainedFigures) => ({
    name,
    value: figures.expectedShortfall,
    interval: figures.expectedShortfallInterval,
  });
  const { chart, isCut } = waterfallChart(
    measure,
    stage("Before", before),
    steps.map((step) => stage(EXPLAINED_STEPS[step.id], step)),
    stage("Now", after),
    money,
  );
  return section(
    "What changed since the earlier date",
    finding(explanation, money),
    columns(
      panel("Why expected shortfall moved", chart, [
        isCut && "The axis does not start at 0. ",
        "Each step is taken after those above it.",
        explanation.change.expectedShortfallInterval && " Dark lines are 95% intervals.",
      ]),
      stepsPanel(explanation, money),
    ),
    explanation.by !== undefined && segmentsPanel(explanation, explanation.by, money),
  );
}

function finding({ before, after, change, steps }: Explanation, money: MoneyFormat): Content {
  const [{ id, expectedShortfall: most }] = largest(steps, 1, (step) => Math.abs(step.expectedShortfall));
  if (most === 0) return "Nothing moved the expected shortfall.";
  const move = change.expectedShortfall;
  return html`Expected shortfall ${move < 0 ? "fell" : "rose"} by <b>${spoken(Math.abs(move), money)}</b>,
    from ${money.format(before.expectedShortfall)} to ${spoken(after.expectedShortfall, money)}. The largest
    step is <b>${EXPLAINED_STEPS[id]}</b>, which ${most < 0 ? "takes off" : "adds"}
    ${spoken(Math.abs(most), money)}.`;
}

function stepsPanel({ before, after, steps }: Explanation, money: MoneyFormat): Content {
  const error = (value: number, [low, high]: Interval = [value, value]) =>
    high > low ? `±${money.format(Math.max(value - low, high - value))}` : "";
  const cells = (figures: ExplainedFigures, format: MoneyFormat["format"]) => [
    format(figures.expectedLoss),
    format(figures.economicCapital),
    error(figures.economicCapital, figures.economicCapitalInterval),
  ];
  return panel(
    inUnit("Expected loss and capital", money),
    table(
      ["Step", "Rows", "Expected loss", "Economic capital", "95% error"],
      [
        bold(["Before", "", ...cells(before, money.format)]),
        ...steps.map((step) => [
          EXPLAINED_STEPS[step.id],
          formatCount(step.rows),
          ...cells(step, signed(money.format)),
        ]),
        bold(["Now", "", ...cells(after, money.format)]),
      ],
    ),
    after.expectedShortfallInterval &&
      "The two dates are simulated together, so today's figures here can differ slightly from the headline's.",
  );
}

function segmentsPanel(
  { before, after, change, steps }: Explanation,
  by: string,
  money: MoneyFormat,
): Content {
  const segments = change.segments!;
  const shown = largest([...segments.keys()], MOST_SEGMENTS, (place) =>
    Math.abs(segments[place].expectedShortfall),
  );
  const cells = (of: (figures: ExplainedFigures) => number) => [
    money.format(of(before)),
    ...steps.map((step) => signed(money.format)(of(step))),
    money.format(of(after)),
  ];
  return panel(
    inUnit(`Contribution to expected shortfall, ${byColumn(by)}`, money),
    table(
      ["Segment", "Before", ...steps.map(({ id }) => EXPLAINED_STEPS[id]), "Now"],
      [
        ...shown.map((place) => [
          nameOf(segments[place].id),
          ...cells((one) => one.segments![place].expectedShortfall),
        ]),
        bold(["Total", ...cells((one) => one.expectedShortfall)]),
      ],
    ),
    shown.length < segments.length &&
      `Shown are the ${shown.length} of ${formatCount(segments.length)} segments that moved most.`,
  );
}
