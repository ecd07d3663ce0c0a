// The controls of a what-if: a borrower's size, and a new loan.
import { useState } from "preact/hooks";
import { detailFormat, moneyFormatOf, shareText, spoken } from "../../format/numbers.js";
import type { NewLoan } from "../protocol.js";
import { ask } from "../state/ask.js";
import { steps } from "../state/settings.js";
import { useTask } from "../state/use-task.js";
import { exactPercent, ratio } from "../words/figures.js";
import { holdsRates, isMeaning, lowered, MEANINGS } from "../words/meanings.js";
import { PoolTag } from "./contributors.js";
import { Card, Select, Slider } from "./controls.js";
import { AMOUNT, NumberField, PERCENT } from "./number-field.js";
import type { WhatIfProps } from "./what-if-view.js";

const SIZES = steps(0, 3, 0.05);

export function BorrowerCard({ workspace, desk, whatIf, findings }: WhatIfProps) {
  const [text, setText] = useState("");
  const token = desk.question?.token;
  const search = useTask(workspace.file, token && text.trim() ? { token, text } : undefined, (input, watch) =>
    ask("findBorrowers", input, watch),
  );
  const { borrower, size } = whatIf;
  if (!borrower) return null;
  const money = detailFormat(moneyFormatOf(findings), borrower.exposure);
  return (
    <Card title="Resize or drop a borrower">
      <input
        type="search"
        aria-label="Find a borrower"
        placeholder="Find a borrower"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {text.trim() && search.result && (
        <ul class="matches" aria-label="Borrowers found">
          {search.result.map((match) => (
            <li key={match.id}>
              <button
                type="button"
                onClick={({ currentTarget }) => {
                  currentTarget.closest("section")!.querySelector<HTMLElement>("[type=range]")!.focus();
                  whatIf.update({ borrower: match });
                  setText("");
                }}
              >
                {match.id} <PoolTag pool={match.pool} />
                <span>{spoken(match.exposure, money)}</span>
              </button>
            </li>
          ))}
          {search.result.length === 0 && <li class="note">No borrower has that in its name.</li>}
        </ul>
      )}
      <p class="borrower">
        <b>{borrower.id}</b> <PoolTag pool={borrower.pool} />
        <span>
          Exposure {spoken(borrower.exposure, money)},{" "}
          {shareText(ratio(borrower.exposure, findings.exposure))} of the book
        </span>
      </p>
      <Slider
        label="Size"
        hint={`All its loans change alike, to ${spoken(size * borrower.exposure, money)}.`}
        stops={SIZES}
        value={size}
        show={exactPercent}
        onChange={(size) => whatIf.resize(borrower.id, size)}
      />
      <div class="buttons">
        {Object.entries({ Drop: 0, Halve: 0.5, "As today": 1, Double: 2 }).map(([name, own]) => (
          <button
            key={name}
            type="button"
            aria-pressed={size === own}
            onClick={() => whatIf.resize(borrower.id, own)}
          >
            {name}
          </button>
        ))}
      </div>
    </Card>
  );
}

export function NewLoanCard({ whatIf, findings }: WhatIfProps) {
  const { loan, trying } = whatIf;
  const { segments, exposure } = findings;
  const segmentOf = (id?: string) =>
    segments && id !== undefined ? { column: segments.column, id } : undefined;
  const change = (changes: Partial<NewLoan>) => whatIf.update({ loan: { ...loan, ...changes } });
  const usual = {
    segment: segmentOf(segments?.rows[0].id),
    ead: +(exposure / 1000).toPrecision(1),
    pd: 0.01,
    lgd: 0.45,
  };
  const taken = Object.entries(trying.result?.loanRow ?? {})
    .filter(([name]) => isMeaning(name) && !["id", "ead", "pd", "lgd", "return"].includes(name))
    .map(
      ([name, value]) =>
        `${lowered(MEANINGS[name].label)} ${holdsRates(name) && typeof value === "number" ? exactPercent(value) : value}`,
    );
  const action = (
    <button type="button" onClick={() => whatIf.update({ loan: loan ? undefined : usual })}>
      {loan ? "Remove the loan" : "Add a loan"}
    </button>
  );
  return (
    <Card title="A new loan" action={action}>
      {loan ? (
        <>
          <div class="pair">
            <NumberField
              label="Amount, in full"
              kind={AMOUNT}
              value={loan.ead}
              onChange={(ead) => change({ ead })}
            />
            {segments && (
              <Select
                label="Segment"
                value={loan.segment?.id ?? ""}
                options={segments.rows.filter(({ isProtection }) => !isProtection).map(({ id }) => [id, id])}
                onChange={(id) => change({ segment: segmentOf(id) })}
              />
            )}
          </div>
          <NumberField
            label="PD"
            kind={PERCENT}
            stops={steps(0.001, 0.1, 0.001)}
            value={loan.pd}
            onChange={(pd) => change({ pd })}
          />
          <NumberField
            label="LGD"
            kind={PERCENT}
            stops={steps(0.05, 1, 0.05)}
            value={loan.lgd}
            onChange={(lgd) => change({ lgd })}
          />
          <p class="note">
            {!whatIf.isLoanComplete
              ? "The loan counts once it has an amount, a PD and an LGD."
              : `It is to a new borrower${taken.length > 0 ? `, with these terms of a middle-sized loan there: ${taken.join(", ")}` : ""}.`}
          </p>
        </>
      ) : (
        <p class="note">
          See the capital that a loan to a new borrower needs, and the rate that pays for it.
        </p>
      )}
    </Card>
  );
}
