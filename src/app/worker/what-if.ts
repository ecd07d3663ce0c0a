// Questions about changes to a prepared book.
import { prepare, type Interval, type PreparedBook, type Row, type RunOptions } from "../../index.js";
import { whatIf, type WhatIf } from "../../manage/index.js";
import { fairLoanRate, priceNewLoan, type NewLoanPrice } from "../../pricing/index.js";
import type { Changes, NewLoan, PageJob, PricingTerms, Quote } from "../protocol.js";
import type { Book } from "./book.js";

/** Answers are kept, so that a slider can go back, and a borrower's quotes share their runs. */
const MOST_ANSWERS = 500;
const ROUGH_SCENARIOS = 5000;
/** A loan of this share of a borrower's is small enough for the stored scenarios. */
const TINY = 1e-6;
/** These belong to one loan or one borrower, so a loan that is modelled on it does not take them. */
const PERSONAL = /^(id|obligor|count|recovery|undrawn|eadsd)$/i;

export class PreparedDesk {
  readonly #answers = new Map<string, unknown>();
  #rough?: PreparedDesk;

  private constructor(
    readonly book: Book,
    readonly job: PageJob,
    readonly prepared: PreparedBook,
  ) {}

  static async open(book: Book, job: PageJob, options: RunOptions): Promise<PreparedDesk> {
    const { contributions, ...rest } = job;
    return new PreparedDesk(book, job, await prepare({ ...rest, portfolio: book.portfolio }, options));
  }

  /** The same questions on few scenarios, for a book on which each is simulated afresh. */
  async rough(options: RunOptions): Promise<PreparedDesk> {
    const { tolerance, ...job } = this.job;
    return (this.#rough ??= await PreparedDesk.open(
      this.book,
      { ...job, scenarios: ROUGH_SCENARIOS },
      options,
    ));
  }

  /** Builds the book's indices and compiles the code, so that the first real question is as quick as the rest. */
  async warmUp(borrower: string, terms: PricingTerms, { signal }: RunOptions): Promise<void> {
    const options = { signal, limits: { seconds: 0.3 } };
    // A book that is run afresh for each question meets the limit, and any fault will come up again when it is asked.
    await this.borrowerQuotes(0, borrower, 2, terms, options).catch(() => signal?.throwIfAborted());
  }

  /** Nothing if nothing changes. */
  async effect({ sizes, loan }: Changes, options: RunOptions): Promise<WhatIf | undefined> {
    if (sizes.length === 0 && !loan) return undefined;
    const changes = {
      by: this.book.facts.borrowers,
      remove: sizes.filter(([, size]) => size === 0).map(([id]) => id),
      resize: Object.fromEntries(sizes.filter(([, size]) => size > 0)),
      add: loan ? [this.newRow(loan)] : [],
    };
    return this.#kept(changes, () => whatIf(this.prepared, changes, options));
  }

  async loanQuote(loan: NewLoan, terms: PricingTerms, options: RunOptions): Promise<NewLoanPrice> {
    return this.#kept([loan, terms], () =>
      priceNewLoan(this.prepared, this.newRow(loan), fundingOf(terms), options),
    );
  }

  /**
   * The fair rate on all that a borrower owes, today and at `size`. Its capital is what it adds to the expected shortfall
   * of the book without it, less its expected loss: the capital that `priceNewLoan` would give it.
   */
  async borrowerQuotes(place: number, id: string, size: number, terms: PricingTerms, options: RunOptions) {
    const funding = fundingOf(terms);
    const like = this.#likeBorrower(place);
    const { defaultProbabilities, recovery } = await this.#kept([like, terms.years], () =>
      priceNewLoan(this.prepared, like, funding, options),
    );
    if (defaultProbabilities[0] >= 1) throw new Error("A borrower in default has no fair rate.");
    const changeAt = async (size: number) => (await this.effect({ sizes: [[id, size]] }, options))!.change;
    const dropped = await changeAt(0);
    const quoteAt = async (size: number): Promise<Quote> => {
      const resized = size === 1 ? undefined : await changeAt(size);
      const rise = (figure: (change: WhatIf["change"]) => number) =>
        (resized ? figure(resized) : 0) - figure(dropped);
      const exposure = rise((change) => change.exposure);
      const added = rise(
        ({ risk: [{ expectedShortfall }], expectedLoss }) => expectedShortfall - expectedLoss,
      );
      const rateOn = (capital: number) =>
        fairLoanRate({
          ...funding,
          defaultProbabilities,
          recovery,
          capitalShare: Math.max(capital, 0) / exposure,
        });
      // The two runs' errors may be of either sign, so their half-widths are added.
      const error = halfWidthOf(dropped) + (resized ? halfWidthOf(resized) : 0);
      const rateInterval = [added - error, added + error]
        .map((end) => rateOn(end).rate)
        .sort((a, b) => a - b);
      return {
        ...rateOn(added),
        ...(error > 0 && { rateInterval: rateInterval as Interval }),
        exposure,
        capital: Math.max(added, 0),
      };
    };
    return { now: await quoteAt(1), after: size === 0 || size === 1 ? undefined : await quoteAt(size) };
  }

  /** The loan that a new one is modelled on: the middle one by size among the segment's. */
  #modelRow(segment: NewLoan["segment"]): number {
    const labels = segment && this.book.texts(segment.column);
    const rows: number[] = [];
    for (let row = 0; row < this.book.facts.size; row++)
      if (!labels || (labels[row] || "(blank)") === segment.id) rows.push(row);
    if (rows.length === 0) throw new Error(`No loan is in the segment “${segment!.id}”. Choose another.`);
    const amounts = new Float64Array(rows).map((row) => this.#ead(row));
    return rows[amounts.indexOf(amounts.toSorted()[rows.length >> 1])];
  }

  newRow({ segment, ...own }: NewLoan): Row {
    const key = JSON.stringify(["model row", segment]);
    if (!this.#answers.has(key)) this.#answers.set(key, this.#modelRow(segment));
    const { rating, ...cells } = this.#impersonal(this.#answers.get(key) as number);
    // A model of migration needs a rating, and the loan's own PD overrides that rating's.
    return { ...cells, ...(this.job.model?.migration && { rating }), id: "New loan", ...own };
  }

  /** A tiny loan to a borrower just like this one, from which the library works out yearly PDs and the recovery. */
  #likeBorrower(place: number): Row {
    const rows = this.book.groups(this.book.facts.borrowers).rows[place];
    const total = (amount: (row: number) => number) => rows.reduce((sum, row) => sum + amount(row), 0);
    const lgdOf = (row: number) => this.book.number("lgd", row) ?? 1 - this.book.number("recovery", row)!;
    const ead = total((row) => this.#ead(row));
    if (ead === 0) throw new Error("This borrower has drawn nothing, so it pays no rate.");
    const lgd = Math.min(1, total((row) => this.#ead(row) * lgdOf(row)) / ead);
    return { ...this.#impersonal(rows[0]), id: "New loan", ead: TINY * ead, lgd };
  }

  #impersonal(row: number): Row {
    const group = this.job.model?.groups?.by;
    const cells = Object.entries(this.book.row(row));
    return Object.fromEntries(cells.filter(([column]) => !PERSONAL.test(column) && column !== group)) as Row;
  }

  #ead(row: number): number {
    return this.book.number("ead", row)!;
  }

  async #kept<Answer>(question: unknown, ask: () => Promise<Answer>): Promise<Answer> {
    const key = JSON.stringify(question);
    if (this.#answers.has(key)) return this.#answers.get(key) as Answer;
    const answer = await ask();
    if (this.#answers.size >= MOST_ANSWERS) this.#answers.clear();
    this.#answers.set(key, answer);
    return answer;
  }
}

const fundingOf = ({ fundingRate, targetReturn, riskFreeReturn, years }: PricingTerms) => ({
  fundingRates: fundingRate,
  targetReturn,
  riskFreeReturn,
  notionals: Array<number>(years).fill(1),
});

function halfWidthOf({ risk: [{ expectedShortfallInterval: interval }] }: WhatIf["change"]): number {
  return interval ? (interval[1] - interval[0]) / 2 : 0;
}
