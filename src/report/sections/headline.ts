import { counted, formatInterval, formatPercent, spoken, type MoneyFormat } from "../../format/numbers.js";
import type { Analysis, Interval, Risk } from "../../measures/analysis.js";
import type { Findings } from "../findings.js";
import { html, type Content } from "../html.js";

/** A longer one is set in smaller type, to fit its card. */
const LONGEST_FIGURE = 10;

const MOST_PROVIDERS = 5;

function protectionNote(
  { providers = [] }: Analysis,
  gross: Analysis,
  { level }: Risk,
  money: MoneyFormat,
): Content {
  const { economicCapital } = gross.risk.find((risk) => risk.level === level)!;
  const largest = providers
    .slice(0, MOST_PROVIDERS)
    .map(({ id, cover }) => `${id} (${spoken(cover, money)})`);
  return html`<p class="note">
    These figures are net of protection, but for the exposure. Without it, economic capital would be
    ${spoken(economicCapital, money)}, and expected loss ${spoken(gross.expectedLoss, money)}.
    ${largest.length > 0 && `The most cover comes from ${largest.join(", ")}.`}
  </p>`;
}

/** The figures that a reader must leave with, and straight under them every reason to doubt them. */
export function headline(
  { analysis, checked, gross }: Findings,
  risk: Risk,
  warnings: string[],
  money: MoneyFormat,
): Content {
  const { exposure, defaulted } = analysis;
  const card = (name: string, figure: string, lines: (string | false)[], kind = "plain") =>
    html`<div class="${kind}">
      <dt>${name}</dt>
      <dd class="${figure.length > LONGEST_FIGURE ? "long" : "short"}">${figure}</dd>
      ${lines.map((line) => line && html`<dd>${line}</dd>`)}
    </div>`;
  const amount = (name: string, value: number, interval?: Interval, kind?: string) =>
    card(
      name,
      money.format(value),
      [
        exposure > 0 && `${formatPercent(value / exposure)} of exposure`,
        formatInterval(interval, money.format),
      ],
      kind,
    );
  return html`<dl class="cards">
      ${[
        card("Exposure", money.format(exposure), [`in ${counted(checked.portfolio.size, "row")}`]),
        amount("Expected loss", analysis.expectedLoss, analysis.expectedLossInterval),
        amount("Value at risk", risk.valueAtRisk, risk.valueAtRiskInterval),
        amount("Expected shortfall", risk.expectedShortfall, risk.expectedShortfallInterval),
        amount("Economic capital", risk.economicCapital, risk.economicCapitalInterval, "lead"),
      ]}
    </dl>
    <p class="note">
      ${
        risk.valueAtRiskInterval
          ? "Ranges are 95% intervals. They cover the error of the calculation, and none in the inputs or the model."
          : `The method ${analysis.method} draws no scenarios, so its figures have no sampling interval.`
      }
    </p>
    ${gross && protectionNote(analysis, gross, risk, money)}
    ${
      defaulted &&
      html`<p class="note">
        Loans that are already in default have an exposure of ${spoken(defaulted.exposure, money)} and an
        expected loss of ${spoken(defaulted.expectedLoss, money)}. That loss is part of value at risk and
        expected shortfall. It takes no capital, and counts in no share, ranking or limit of risk.
      </p>`
    }
    ${
      warnings.length > 0 &&
      html`<aside class="warnings">
        <h2>Warnings</h2>
        <ul>
          ${warnings.map((warning) => html`<li>${warning}</li>`)}
        </ul>
      </aside>`
    }`;
}
