import { formatInterval, formatRate } from "../../format/numbers.js";
import type { PricingTerms, Quote } from "../protocol.js";
import type { Task } from "../state/use-task.js";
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
  const { borrower, size, borrowerQuotes, loanQuote } = whatIf;
  const own = borrowerQuotes.result?.id === borrower?.id ? borrowerQuotes.result : undefined;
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
          <tbody>
            {borrower && <RateRow name={`${borrower.id} today`} task={borrowerQuotes} quote={own?.now} />}
            {borrower && size !== 0 && size !== 1 && !borrowerQuotes.problem && (
              <RateRow
                name={`${borrower.id} at ${exactPercent(size)}`}
                task={borrowerQuotes}
                quote={own?.after}
              />
            )}
            {whatIf.isLoanComplete && (
              <RateRow name="New loan" task={loanQuote} quote={loanQuote.result?.quote} />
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

function RateRow({ name, task, quote }: { name: string; task: Task; quote?: Quote }) {
  const percent = (key: "riskFreeRate" | "expectedLossSpread" | "capitalSpread" | "rate") =>
    quote ? formatRate(quote[key]) : "–";
  const [low, high] = quote?.rateInterval?.map(formatRate) ?? [];
  return (
    <tr data-standing={task.standing}>
      <th scope="row">{name}</th>
      {task.problem ? (
        <td colSpan={4} class="wrong">
          {inPageTerms(task.problem.message)}
        </td>
      ) : (
        <>
          <td>{percent("riskFreeRate")}</td>
          <td>{percent("expectedLossSpread")}</td>
          <td>{percent("capitalSpread")}</td>
          <td>
            <b>{percent("rate")}</b>
            {low !== high && <small>{formatInterval(quote?.rateInterval, formatRate)}</small>}
          </td>
        </>
      )}
    </tr>
  );
}
