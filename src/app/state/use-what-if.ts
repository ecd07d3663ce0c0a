// Changes to the book that are only being tried, and what follows from them.
import { useEffect, useState } from "preact/hooks";
import type { Changes, Contributor, Findings, NewLoan, PricingTerms } from "../protocol.js";
import { ask } from "./ask.js";
import { USUAL_SETTINGS } from "./settings.js";
import type { Desk } from "./use-desk.js";
import { useRoughTask } from "./use-rough-task.js";
import { finalOf, useTask } from "./use-task.js";
import type { Workspace } from "./use-workspace.js";

/** A book is prepared ahead once its settings have rested so long. A larger one waits until somebody asks. */
const REST_MILLISECONDS = 2000;
const MOST_ROWS_AHEAD = 100_000;

export interface Trial {
  borrower?: Contributor;
  sizes: Changes["sizes"];
  /** A field that is empty or wrong has no value. */
  loan?: Partial<NewLoan>;
}

export type WhatIfDesk = ReturnType<typeof useWhatIf>;

const isComplete = <Whole extends object>(
  part: Partial<Whole> | undefined,
  ...keys: (keyof Whole)[]
): part is Whole => part !== undefined && keys.every((key) => part[key] !== undefined);

export function useWhatIf(
  { file, settings }: Workspace,
  { analysis, question, book }: Desk,
  isShown: boolean,
) {
  // By the name of the file, so that they are still there after a look at another book.
  const [trials, setTrials] = useState(new Map<string | undefined, Trial>());
  const trial = trials.get(file?.name) ?? { sizes: [] };
  const findings = finalOf(analysis);
  const ranked = analysis.result?.borrowers.rows.filter(({ isProtection }) => !isProtection) ?? [];
  // The one that was chosen may have been seen in one segment only, or in an earlier version of the file.
  const lookUp = useTask(
    file,
    findings && trial.borrower && { token: book!.token, text: trial.borrower.id },
    (input, watch) => ask("findBorrowers", input, watch),
  );
  const chosen = (finalOf(lookUp) ?? [...ranked, trial.borrower]).find(
    (one) => one && one.id === trial.borrower?.id,
  );
  const borrower = chosen ?? ranked.find(({ pool }) => !pool) ?? ranked.at(0);
  const size = trial.sizes.find(([id]) => id === borrower?.id)?.[1] ?? 1;
  const loan = isComplete<NewLoan>(trial.loan, "ead", "pd", "lgd") ? trial.loan : undefined;
  const { terms } = settings;
  const hasTerms = isComplete<PricingTerms>(terms, "fundingRate", "targetReturn", "riskFreeReturn", "years");

  const [rested, setRested] = useState<Findings>();
  useEffect(() => {
    const timer = setTimeout(() => setRested(findings), REST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [findings]);
  const isWanted = findings && (isShown || (rested === findings && book!.size <= MOST_ROWS_AHEAD));
  const preparing = useTask(file, isWanted && question ? question : undefined, (question, watch) =>
    ask("prepare", { ...question, terms: USUAL_SETTINGS.terms as PricingTerms }, watch),
  );
  const asked = {
    changes: { sizes: trial.sizes, loan },
    borrower: borrower?.id,
    terms: hasTerms ? terms : undefined,
  };
  const isReady = isShown && preparing.state === "done";
  const trying = useRoughTask(file, isReady ? { ...question!, ...asked } : undefined, (input, watch) =>
    ask("whatIf", input, watch),
  );

  const update = (changes: Partial<Trial>) =>
    setTrials(new Map(trials).set(file?.name, { ...trial, ...changes }));
  return {
    ...trial,
    borrower,
    size,
    isLoanComplete: loan !== undefined,
    hasTerms,
    preparing,
    trying,
    update,
    resize(id: string, size: number) {
      const sizes = [...new Map(trial.sizes).set(id, size)].filter(([, size]) => size !== 1);
      update({ borrower, sizes });
    },
  };
}
