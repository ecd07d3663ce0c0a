// Changes to the book, beside what they do to its capital.
import {
  detailFormat,
  formatInterval,
  inUnit,
  moneyFormatOf,
  spoken,
  signed,
  type MoneyFormat,
} from "../../format/numbers.js";
import type { Interval } from "../../index.js";
import type { WhatIf } from "../../manage/index.js";
import type { Findings } from "../protocol.js";
import type { Desk } from "../state/use-desk.js";
import { finalOf, worstOf } from "../state/use-task.js";
import type { WhatIfDesk } from "../state/use-what-if.js";
import type { Workspace } from "../state/use-workspace.js";
import { exactPercent } from "../words/figures.js";
import { BorrowerCard, NewLoanCard } from "./changes.js";
import { Card } from "./controls.js";
import { FairRates } from "./fair-rates.js";
import { flattened, MEASURES, StandingBadge, type Measure } from "./headline.js";
import { ProblemCard, Warnings } from "./problem.js";

export interface WhatIfProps {
  workspace: Workspace;
  desk: Desk;
  whatIf: WhatIfDesk;
  findings: Findings;
}

export function WhatIfView(props: WhatIfProps) {
  const { preparing, trying } = props.whatIf;
  const problem = preparing.problem ?? trying.problem;
  const known = new Set(props.findings.warnings.map(({ code }) => code));
  const { effect, loanQuote } = finalOf(trying) ?? {};
  const warnings = [...(effect?.warnings ?? []), ...(loanQuote?.warnings ?? [])].filter(
    ({ code }) => !known.has(code),
  );
  return (
    <div class="columns what-if">
      <div class="stack">
        <BorrowerCard {...props} />
        <NewLoanCard {...props} />
      </div>
      <div class="stack">
        {problem && <ProblemCard title="This change cannot be judged" problem={problem} />}
        <Effect {...props} />
        <Warnings messages={warnings.map(({ message }) => message)} />
        <FairRates {...props} />
      </div>
    </div>
  );
}

type Change = { value: number; interval?: Interval };

/** Economic capital is the value at risk less the expected loss, so its interval allows for both. */
export function changesOf({ exposure, expectedLoss, expectedLossInterval, risk: [risk] }: WhatIf["change"]) {
  const [least, most] = expectedLossInterval ?? [expectedLoss, expectedLoss];
  const [low, high] = risk.valueAtRiskInterval ?? [];
  return {
    exposure: { value: exposure },
    expectedLoss: { value: expectedLoss, interval: expectedLossInterval },
    valueAtRisk: { value: risk.valueAtRisk, interval: risk.valueAtRiskInterval },
    expectedShortfall: { value: risk.expectedShortfall, interval: risk.expectedShortfallInterval },
    economicCapital: {
      value: risk.valueAtRisk - expectedLoss,
      interval: low === undefined ? undefined : [low - most, high! - least],
    },
  } satisfies Record<Measure | "exposure", Change> as Record<Measure | "exposure", Change>;
}

function Verdict({ value, interval, money }: Change & { money: MoneyFormat }) {
  if (interval && interval[0] < 0 && interval[1] > 0)
    return (
      <>
        The change in economic capital is too small to tell from the calculation’s error. A finer “Precision”
        may show it.
      </>
    );
  if (value === 0) return <>Economic capital does not change.</>;
  return (
    <>
      Economic capital {value < 0 ? "falls" : "rises"} by{" "}
      <b class="figure">{spoken(Math.abs(value), money)}</b>.
    </>
  );
}

function Effect({ desk, whatIf, findings }: WhatIfProps) {
  const { sizes, isLoanComplete, trying } = whatIf;
  const isChanged = sizes.length > 0 || isLoanComplete;
  const found = isChanged && !trying.problem ? trying.result?.effect : undefined;
  const changes = found && changesOf(found.change);
  const standing = isChanged ? worstOf(trying, desk.analysis) : desk.analysis.standing;
  const money = moneyFormatOf(findings);
  const fine = detailFormat(money, Math.abs(changes?.economicCapital.value ?? 0));
  const now = flattened(findings);
  const isStopped = trying.state === "failed" || trying.state === "cancelled";
  const waiting = !isChanged
    ? "Resize or drop a borrower, or add a loan."
    : isStopped
      ? "These changes have no figures."
      : "Working it out.";
  const undo = (isChanged || whatIf.loan) && (
    <button type="button" class="link" onClick={() => whatIf.update({ sizes: [], loan: undefined })}>
      Undo all
    </button>
  );
  return (
    <Card title="Effect on the book" class="effect" action={undo}>
      <div data-standing={standing}>
        <p>
          {changes ? <Verdict {...changes.economicCapital} money={fine} /> : waiting}{" "}
          {changes && <StandingBadge standing={standing} />}
        </p>
        <table class="figures">
          <thead>
            <tr>
              <th scope="col">{inUnit("Figure", money)}</th>
              <th scope="col">Now</th>
              <th scope="col">After</th>
              <th scope="col">Change</th>
            </tr>
          </thead>
          <tbody>
            {[["Exposure", "exposure"] as const, ...MEASURES].map(([title, key]) => (
              <tr key={key} class={key === "economicCapital" ? "lead" : undefined}>
                <th scope="row">{title}</th>
                <td>{money.format(now[key])}</td>
                <td class={changes?.[key].interval && "figure"}>
                  {changes ? money.format(now[key] + changes[key].value) : "–"}
                </td>
                <td id={`${key}-change`}>
                  <span class={changes?.[key].interval && "figure"}>
                    {changes ? signed(fine.format)(changes[key].value) : "–"}
                  </span>
                  <small>{formatInterval(changes?.[key].interval, signed(fine.format))}</small>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {isChanged && (
        <ul class="chips" aria-label="Changes">
          {sizes.map(([id, size]) => (
            <li key={id}>
              {id} {size === 0 ? "dropped" : `at ${exactPercent(size)}`}
              <button
                type="button"
                aria-label={`Undo the change to ${id}`}
                onClick={() => whatIf.resize(id, 1)}
              >
                ×
              </button>
            </li>
          ))}
          {isLoanComplete && (
            <li>
              New loan
              <button
                type="button"
                aria-label="Undo the new loan"
                onClick={() => whatIf.update({ loan: undefined })}
              >
                ×
              </button>
            </li>
          )}
        </ul>
      )}
      <p class="note">Changes are only tried: the other tabs and the saved files are of the book as it is.</p>
    </Card>
  );
}
