import { largest } from "../../format/largest.js";
import {
  formatCount,
  formatLevel,
  formatTick,
  inUnit,
  spoken,
  type MoneyFormat,
} from "../../format/numbers.js";
import { shorten } from "../../format/labels.js";
import type { Stress, StressTest } from "../../manage/stress-types.js";
import type { Analysis, Risk } from "../../measures/analysis.js";
import { bold, columns, legend, nameOf, panel, section, table } from "../blocks.js";
import { barChart } from "../charts/bars.js";
import { moneyTick } from "../charts/draw.js";
import { html, type Content } from "../html.js";
import { COLORS } from "../style.js";

const MOST_STRESSES = 10;
const LONGEST_DESCRIPTION = 240;

export function stressesSection({ base, stressed }: StressTest, level: number, money: MoneyFormat): Content {
  const { format } = money;
  const riskOf = ({ risk }: Analysis): Risk =>
    risk.find((one) => one.level === level) ?? largest(risk, 1, (one) => one.level)[0];
  const at = formatLevel(riskOf(base).level);
  const shown = largest(stressed, MOST_STRESSES, (one) => riskOf(one).expectedShortfall);
  const [worst] = shown;
  const chart = barChart({
    description: "Expected loss and expected shortfall, without a stress and under each",
    label: inUnit("Loss", money),
    tickFormat: moneyTick(money),
    rows: [{ ...base, id: "No stress" }, ...shown].map((one) => {
      const { expectedShortfall: value, expectedShortfallInterval: interval } = riskOf(one);
      const mean = { value: one.expectedLoss, text: format(one.expectedLoss), color: COLORS.exposure };
      return { name: one.id, bars: [mean, { value, interval, text: format(value), color: COLORS.risk }] };
    }),
  });
  const key = legend([
    [COLORS.exposure, "Expected loss"],
    [COLORS.risk, `Expected shortfall ${at}`],
  ]);
  const cells = (one: Analysis) => {
    const { valueAtRisk, expectedShortfall, economicCapital } = riskOf(one);
    return [one.exposure, one.expectedLoss, valueAtRisk, expectedShortfall, economicCapital].map(format);
  };
  const meanings = shown.map(
    (stress) =>
      html`<div>
        <dt>${nameOf(stress.id)}</dt>
        <dd>${shorten(describe(stress), LONGEST_DESCRIPTION)}</dd>
      </div>`,
  );
  return section(
    "Under stress",
    html`Under <b>${nameOf(worst.id)}</b>${stressed.length > 1 && ", the worst of these"}, expected loss is
      <b>${spoken(worst.expectedLoss, money)}</b>, against ${spoken(base.expectedLoss, money)} without a
      stress. Expected shortfall is <b>${spoken(riskOf(worst).expectedShortfall, money)}</b>, against
      ${spoken(riskOf(base).expectedShortfall, money)}.`,
    columns(
      panel("Loss with and without each stress", [chart, key]),
      panel(
        "What each stress assumes",
        html`<dl class="facts">${meanings}</dl>`,
        shown.some(({ factors }) => factors) &&
          "A factor is in standard deviations, and a CreditRisk+ sector in multiples of its mean. Those not named move with those that are.",
      ),
    ),
    panel(
      inUnit("Total loss and capital", money),
      table(
        [
          "Stress",
          "Exposure",
          "Expected loss",
          `Value at risk ${at}`,
          `Expected shortfall ${at}`,
          "Economic capital",
        ],
        [bold(["No stress", ...cells(base)]), ...shown.map((one) => [nameOf(one.id), ...cells(one)])],
      ),
      [
        "Capital covers only the loss beyond the stress's own expected loss, so it can fall while the total loss grows.",
        shown.length < stressed.length &&
          ` Shown are the ${shown.length} worst of ${formatCount(stressed.length)}.`,
      ],
    ),
  );
}

function describe({ factors = {}, shocks = [] }: Stress): string {
  const fixed = Object.entries(factors).map(
    ([name, path]) =>
      `${name} at ${[path]
        .flat()
        .map((value) => formatTick(value))
        .join(", then ")}`,
  );
  const scaled = shocks.map(({ on, pd, lgd, ead }) => {
    const parts = Object.entries({ PD: pd, LGD: lgd, exposure: ead }).filter(([, by]) => by !== undefined);
    return `${on ?? "All loans"}: ${parts.map(([name, by]) => `${name} × ${formatTick(by!)}`).join(", ")}`;
  });
  return `${[...fixed, ...scaled].join("; ")}.`;
}
