import { formatInterval, formatRate } from "../../format/numbers.js";
import type { PricingTerms, Quote } from "../protocol.js";
import { exactPercent } from "../words/figures.js";
import { inPageTerms } from "../words/messages.js";
import { Card } from "./controls.js";
import { NumberField, RATE, YEARS } from "./number-field.js";
import type { WhatIfProps } from "./what-if-view.js";

const TERMS = [
  ["fundingRate", "Funding rate", RATE],
  ["targetReturn", "Target return", RATE],
  ["riskFreeReturn", "Risk-free return", RATE],
  ["years", "Years", YEARS],
] as const;

export function FairRates({ workspace: { settings, change }, whatIf }: WhatIfProps) {
  const { borrower, size, trying } = whatIf;
  const found = trying.problem ? undefined : trying.result;
  const own = found?.borrower === borrower?.id ? found?.quotes : undefined;
  const changeTerm = (key: keyof PricingTerms, value?: number) =>
    change({ terms: { ...settings.terms, [key]: value } });
  return (
    <Card title="Fair rate" class="rates">
      {whatIf.hasTerms ? (
        <table class="figures">
          <thead>
            <tr>
              <th scope="col">Loan</th>
              <th scope="col">Funding</th>
              <th scope="col">Expected loss</th>
              <th scope="col">Capital</th>
              <th scope="col">Fair rate</th>
            </tr>
          </thead>
          <tbody data-standing={trying.standing}>
            {borrower && <RateRow name={`${borrower.id} today`} quote={own?.now} refusal={own?.refusal} />}
            {borrower && size !== 0 && size !== 1 && !own?.refusal && (
              <RateRow name={`${borrower.id} at ${exactPercent(size)}`} quote={own?.after} />
            )}
            {whatIf.isLoanComplete && (
              <RateRow name="New loan" quote={found?.loanQuote} refusal={found?.loanQuote?.refusal} />
            )}
          </tbody>
        </table>
      ) : (
        <p>Give all four terms to see a rate.</p>
      )}
      <div class="terms">
        {TERMS.map(([key, label, kind]) => (
          <NumberField
            key={key}
            {...{ label, kind }}
            value={settings.terms[key]}
            onChange={(value) => changeTerm(key, value)}
          />
        ))}
      </div>
      <p class="note">
        The yearly rate that pays for funding, expected loss, and the target return on capital. Here capital
        is what the loan alone adds to the book’s expected shortfall, less its expected loss.
      </p>
    </Card>
  );
}

function RateRow({ name, quote, refusal }: { name: string; quote?: Partial<Quote>; refusal?: string }) {
  const percent = (key: "riskFreeRate" | "expectedLossSpread" | "capitalSpread" | "rate") =>
    quote?.[key] === undefined ? "–" : formatRate(quote[key]);
  const [low, high] = quote?.rateInterval?.map(formatRate) ?? [];
  return (
    <tr>
      <th scope="row">{name}</th>
      {refusal ? (
        <td colSpan={4} class="wrong">
          {inPageTerms(refusal)}
        </td>
      ) : (
        <>
          <td>{percent("riskFreeRate")}</td>
          <td>{percent("expectedLossSpread")}</td>
          <td>{percent("capitalSpread")}</td>
          <td>
            <b class="figure">{percent("rate")}</b>
            {low !== high && <small>{formatInterval(quote?.rateInterval, formatRate)}</small>}
          </td>
        </>
      )}
    </tr>
  );
}
