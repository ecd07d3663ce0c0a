// All that the page can ask. Every call to credit-tail is made here, so even a large file leaves the page free.
import { largest } from "../../format/largest.js";
import { analyze, type ReadOptions, type RunOptions } from "../../index.js";
import { stressFactors } from "../../manage/index.js";
import { createReport, createWorkbook } from "../../report/index.js";
import type { Changes, Contributor, PricingTerms, Question, Stressed } from "../protocol.js";
import type { Book } from "./book.js";
import { findingsOf } from "./findings.js";
import { readModelFiles, tableKindOf } from "./model-files.js";
import { problemOf, Refusal } from "./problem.js";
import { readBook } from "./read-book.js";
import { PreparedDesk } from "./what-if.js";

const MOST_MATCHES = 8;
const ROUGH_TOLERANCE = 0.04;

/** Rates are wanted for `borrower` and the new loan, if there are `terms`. */
interface Trial {
  changes: Changes;
  borrower?: string;
  terms?: PricingTerms;
}

let held: { book: Book; borrowers: Contributor[]; desk?: PreparedDesk } | undefined;

/** A request keeps the book that it began with, and its faults are shown in that book's lines. */
const aboutBook =
  <Input extends { token: number }, Result>(
    work: (own: NonNullable<typeof held>, input: Input, options: RunOptions) => Promise<Result>,
  ) =>
  async (input: Input, options: RunOptions): Promise<Result> => {
    const own = held;
    if (own?.book.facts.token !== input.token) throw new Error("The book was replaced in the meantime.");
    return work(own, input, options).catch((error: unknown) => {
      throw new Refusal(problemOf(error, own.book.preview));
    });
  };

async function deskOf(own: NonNullable<typeof held>, { job }: Question, options: RunOptions) {
  const keyOf = (job?: object) => JSON.stringify({ ...job, contributions: undefined });
  if (own.desk && keyOf(own.desk.job) === keyOf(job)) return own.desk;
  return (own.desk = await PreparedDesk.open(own.book, job, options));
}

const jobOf = ({ portfolio }: Book, { job, isRough }: Question) => ({
  ...job,
  portfolio,
  ...(isRough && { tolerance: Math.max(job.tolerance ?? 0, ROUGH_TOLERANCE) }),
});

/** A loan that has no rate, such as one in default, still has an effect on the book. */
const unlessRefused = <Quotes>(quotes: Promise<Quotes>): Promise<Partial<Quotes> & { refusal?: string }> =>
  quotes.then(
    (found) => ({ ...found, refusal: undefined }),
    (error) => ({ refusal: problemOf(error).message }) as Partial<Quotes> & { refusal: string },
  );

export const requests = {
  tableKindOf,
  readModelFiles,

  async read({ file, options }: { file: Blob; options: ReadOptions }, { signal }: RunOptions) {
    const { book, ...rest } = await readBook(file, options);
    signal?.throwIfAborted();
    held = book && { book, borrowers: [] };
    return { ...rest, book: book?.facts };
  },

  analyze: aboutBook(async (own, question: Question, options) => {
    const { findings, borrowers } = findingsOf(own.book, await analyze(jobOf(own.book, question), options));
    own.borrowers = borrowers;
    return findings;
  }),

  findBorrowers: aboutBook(async ({ borrowers }, { text }: { token: number; text: string }) => {
    const wanted = text.trim().toLowerCase();
    const matches = borrowers.filter(
      ({ id, isProtection }) => !isProtection && id.toLowerCase().includes(wanted),
    );
    return largest(matches, MOST_MATCHES, ({ id, shortfall }) =>
      id.toLowerCase() === wanted ? Infinity : shortfall,
    );
  }),

  prepare: aboutBook(async (own, question: Question & { terms: PricingTerms }, options) => {
    const desk = await deskOf(own, question, options);
    await desk.warmUp(own.borrowers[0].id, question.terms, options);
    return true;
  }),

  whatIf: aboutBook(async (own, question: Question & Trial, options) => {
    const { changes, borrower, terms, isRough } = question;
    const whole = await deskOf(own, question, options);
    const desk = isRough ? await whole.rough(options) : whole;
    const place = own.borrowers.findIndex(({ id }) => id === borrower);
    const size = changes.sizes.find(([id]) => id === borrower)?.[1] ?? 1;
    return {
      effect: await desk.effect(changes, options),
      borrower,
      quotes:
        terms && place >= 0
          ? await unlessRefused(desk.borrowerQuotes(place, borrower!, size, terms, options))
          : undefined,
      loanRow: changes.loan && desk.newRow(changes.loan),
      loanQuote: terms && changes.loan && (await unlessRefused(desk.loanQuote(changes.loan, terms, options))),
    };
  }),

  stress: aboutBook(
    async ({ book }, question: Question & { factor: string; value: number }, options): Promise<Stressed> => {
      const [by] = question.job.contributions.by;
      const job = { ...jobOf(book, question), contributions: by !== book.facts.borrowers && { by } };
      const { contributions, ...figures } = await stressFactors(
        job,
        { [question.factor]: question.value },
        options,
      );
      return {
        ...figures,
        segmentLosses: new Map(contributions?.rows.map((row) => [row.id, row.expectedLoss])),
      };
    },
  ),

  report: aboutBook(async ({ book }, question: Question & { notes: Record<string, string> }, options) => {
    const text = await createReport(jobOf(book, question), reportOptions(question.notes), options);
    return new Blob([text], { type: "text/html" });
  }),

  workbook: aboutBook(async ({ book }, question: Question & { notes: Record<string, string> }, options) => {
    const bytes = await createWorkbook(jobOf(book, question), reportOptions(question.notes), options);
    return new Blob([bytes as Uint8Array<ArrayBuffer>]);
  }),

  /** The job names the book's file and says how to read it. A book with no file is written into it. */
  job: aboutBook(async ({ book }, { job, file }: Question & { file?: ReadOptions & { path: string } }) => {
    const rows = file
      ? []
      : Array.from({ length: book.facts.size }, (_, row) => JSON.stringify(book.row(row)));
    const text = JSON.stringify({ ...job, portfolio: file ?? [] }, null, 2);
    const whole = file ? text : text.replace(/\[\]\n\}$/, () => `[\n    ${rows.join(",\n    ")}\n  ]\n}`);
    return new Blob([`${whole}\n`], { type: "application/json" });
  }),
};

/** The page has one measure of risk. */
const reportOptions = (notes: Record<string, string>) => ({
  allocation: "expected-shortfall" as const,
  notes,
});

export type Requests = typeof requests;
