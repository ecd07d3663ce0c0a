/** Something that the reader of a result should know. `code` is stable; `message` is for people. */
export interface Warning {
  /** Any text will do, since a later release may add codes. An editor offers today's. */
  code: WarningCode | (string & {});
  message: string;
}

/** The comments become docs/api/warnings.md. */
type WarningCode =
  /** Some rows have no `rho`, so Basel's formula gave it. */
  | "basel-correlation"
  /** Basel's formula held a maturity between 1 and 5 years. */
  | "basel-maturity-bounded"
  /** Basel's formula raised a PD to its floor, or took a sovereign's maturity adjustment at a PD of 1e-5. */
  | "basel-pd-bounded"
  /** `fitMerton`: the distance to default is outside `pdByDistance`. */
  | "beyond-table"
  /** The optimiser found no rounding to whole obligors that keeps a bound. */
  | "bound-missed"
  /** The chosen book's ES is above `maximumShortfall` by more than sampling error and `tolerance`. */
  | "cap-exceeded"
  /**
   * The points that stand for a large obligor's random LGD are further apart than 2% of the lowest VaR or threshold;
   * 4% under `large-deviations`.
   */
  | "coarse-lgd"
  /** A column is not read, though it looks like more than a label, as `undrawn` does without `model.exposure`. */
  | "column-ignored"
  /** A header was read under another name, or with a unit. */
  | "column-renamed"
  /** One value was set for a whole column. */
  | "column-set"
  /** `fitDefaultHistory`: the interval of `rho` begins at 0. */
  | "correlation-not-shown"
  /** `fitRatingCurve`: the slope is not two standard errors above 0. */
  | "curve-not-rising"
  /** Maturities were read as dates. The message shows one to check. */
  | "dates-read"
  /**
   * The rating `D` was given a PD of 1; or this column of a matrix was taken as default, and these as withdrawn
   * ratings.
   */
  | "default-assumed"
  /** Under a stress, the figure of the loss on defaulted loans is still its mean over all states. */
  | "defaulted-unstressed"
  /** `fitTransitions` by duration: a default came after the rating was withdrawn. */
  | "defaults-left-out"
  /**
   * The chosen book is over 2% riskier than the search took it to be, beyond sampling error. Its figures hold, but a
   * better book may exist.
   */
  | "doubtful-optimum"
  /** Two rows have one id. Both count, as separate obligors unless `obligor` joins them. */
  | "duplicate-id"
  /** The file is not Unicode, and was read as Windows-1252. The message shows a word to check. */
  | "encoding-assumed"
  /** A fitted figure was set to an end of its range. If the fit itself ends there, it has no standard error. */
  | "estimate-at-bound"
  /** Every row has one more cell than the header, and it is empty. */
  | "extra-cell"
  /** Spreads end part of the way through a year, or a macroeconomic factor is beyond all its fitted values. */
  | "extrapolated"
  /** `fitRecoveryHistory`: there is no `economy`, or its years do not differ. A job takes `factorCorrelation` as 1. */
  | "factor-correlation-assumed"
  /** A fit rests on fewer than 10 defaults. */
  | "few-defaults"
  /**
   * Contagion, a provider's default or a layer of protection changed the loss in fewer than 100 scenarios of the
   * expected loss's run, so that figure may be off.
   */
  | "few-linked-defaults"
  /** `fitTransitions`: a row rests on fewer than 30 observations. */
  | "few-observations"
  /** A fit rests on fewer than 10 periods, or factors on fewer than 36. */
  | "few-periods"
  /** In effect fewer than 100 scenarios reach a level, or fewer than 10 pass a threshold. */
  | "few-tail-scenarios"
  /** A header looks like data; or a matrix has none, and these were taken as its columns. */
  | "header-assumed"
  /** Valid input has no effect, as `scenarios` has none under a method that draws none. */
  | "input-ignored"
  /** The integral over the factors did not settle within the work allowed. The message says how far it got. */
  | "integration-error"
  /**
   * No level was found at which the ES equals the VaR, within sampling error and `tolerance`. Contributions are scaled
   * to the VaR all the same.
   */
  | "level-not-matched"
  /** A row with `rho` 0 has no factor, but its LGD follows one, so it follows the first. */
  | "lgd-factor-assumed"
  /** `valueCashFlows`: the LGD is outside 0 to 1, and is kept. */
  | "lgd-out-of-range"
  /** The least VaR was found by descent, or by a branch and bound that was cut short, so a book with less may exist. */
  | "local-optimum"
  /** A series of returns has an autocorrelation above 0.7, as prices do. */
  | "looks-like-prices"
  /** `large-deviations`: over 2% of a VaR or ES is overstatement, as judged by the saddlepoint method. */
  | "loose-bound"
  /** Under Poisson defaults, a VaR is above the whole exposure. */
  | "loss-above-exposure"
  /**
   * Contributions to VaR are not to be trusted: they change sharply among the losses that may be the VaR, or the
   * method cannot resolve them. Use those to ES.
   */
  | "lumpy-contributions"
  /** The loss moves in steps that a smooth approximation cannot follow, so a VaR may be off by 2% or more. */
  | "lumpy-losses"
  /** A matrix of transitions or correlations was in percent, and was divided by 100. */
  | "matrix-in-percent"
  /** Rows of a transition matrix were mended to sum to 1, or a fitted entry was moved to 0 or 1. */
  | "matrix-repaired"
  /**
   * The transition matrix's root for part of a year had negative entries. They were set to 0, and their rows scaled.
   */
  | "matrix-root-repaired"
  /** Amounts seem to be in several currencies, and are added up as they stand. */
  | "mixed-currencies"
  /**
   * `fitDefaultHistory`: the default rates vary less than chance would make them, so the PD's variance is taken as 0.
   */
  | "negative-variance"
  /** A fitted PD is 0 because no default was seen. */
  | "no-defaults"
  /** `fitDependence`: a normal law is not rejected at 5%. A shape at its upper bound has no standard error. */
  | "no-heavy-tails"
  /** A new loan raises the measure of risk by less than its expected loss, so its capital is taken as 0. */
  | "no-marginal-capital"
  /** `fitMacroModel`: `residualDeviation` is 0, which understates the tail. */
  | "no-residual"
  /** A fit fails when some periods are left out, so the jackknife gives no errors. */
  | "no-standard-errors"
  /** `fitConditionalTransitions`: a rating has too few defaults to follow the factors, so its row is the mean one. */
  | "not-cyclical"
  /**
   * Single names matter too much for the approximation. `asymptotic`: they are likely to move the VaR or ES by over
   * 2%. `pykhtin`: they add over 15% of the VaR, or their next term would add 1.5%. `capitalBridge`: a part of
   * the model has no granular limit, or that limit could only be approached.
   */
  | "not-granular"
  /** `pykhtin`: LGD falls so much in bad years that the one-factor book's loss turns back. */
  | "not-monotone"
  /**
   * `pykhtin`: the other factors add over 5% of the VaR, or the tail has a second mode, as with nearly independent
   * sectors or hedges.
   */
  | "not-one-factor"
  /** `fitMacroModel`: a factor's autoregression returns to no mean. */
  | "not-stationary"
  /** A column has a decimal comma, commas between thousands, or a dash for 0. */
  | "number-format-assumed"
  /** A fitted PD was moved to a bound. */
  | "pd-bounded"
  /** A row has a `pd` other than that of its rating, and the `pd` is used. */
  | "pd-overrides-rating"
  /**
   * `periods` leaves out the simulated part of the expected loss, whose amount the message gives; or contributions
   * have no `periods`, since rows times periods exceed 4 million.
   */
  | "periods-incomplete"
  /** A fit's factors begin too late for some periods, or its last period is not whole. */
  | "periods-left-out"
  /** `fitRatingCurve`: the counts stray from the curve over twice as far as chance explains. */
  | "poor-fit"
  /** A row is read as a loan, but its name or its `ead` is that of a total or a statistic. */
  | "possible-total"
  /** An agency's rating that the model does not list was read as the nearest one. */
  | "rating-mapped"
  /**
   * A threshold's probability is too small for the method to resolve. Under `convolution` that is below 1e-5 of the
   * rarest level's, and a higher level mends it.
   */
  | "remote-probability"
  /** A number that rounding has carried past its bound was put back on it. */
  | "residue-cleared"
  /**
   * An obligor's contribution is divided only roughly among its facilities. `asymptotic` and `pykhtin` divide it by
   * expected loss, though the LGDs differ in how they vary. Under other methods an LGD's loading is above 0.9, and a
   * facility's part may be off by a tenth or more.
   */
  | "rough-facility-shares"
  /** `positionExposure`: a valuation function was too noisy in time for `meanIfUnchanged` to settle. */
  | "rough-value"
  /**
   * `convolution` rounded the losses onto a lattice. The message gives the unit and the bound on ES, and the range of
   * each figure that may be off by more than `tolerance`.
   */
  | "rounded-losses"
  /** `where` kept only so many rows. */
  | "rows-filtered"
  /** Titles, units, totals or notes in a file were left out. */
  | "rows-left-out"
  /**
   * `fitTransitions`: an obligor has two rating actions on one day. The later holds, but a default counts in any case.
   */
  | "same-day-actions"
  /** `pykhtin`: a `rho` is so near 1, or an LGD so steep, that the orders left out could add 0.5% of the VaR. */
  | "series-truncated"
  /** One of a workbook's several sheets was taken. */
  | "sheet-chosen"
  /** A shock would carry a `pd`, `lgd` or `rho` past 1, so it is held there. */
  | "shock-bounded"
  /** An obligor has one PD, so a shock to a segment's PDs also moves that obligor's loans outside the segment. */
  | "shock-widened"
  /**
   * Two obligors, or two labels that are grouped by, differ only in case, spaces or a last full stop. They count as
   * two.
   */
  | "similar-labels"
  /** `explainChange`: the book after a step would be invalid, so that step takes other columns along, or waits for the step `model`. */
  | "step-merged"
  /** A quoted cell runs over several lines, and seems to hold a row. */
  | "stray-quote"
  /** `fitMerton`: the normal law gives a PD below 0.03%, or that much a year over a shorter horizon. */
  | "thin-normal-tail"
  /** The simulation stopped at `maxScenarios` before it met `tolerance`. */
  | "tolerance-not-met"
  /** A new loan's `rateInterval` is over 10 basis points wide. */
  | "uncertain-rate"
  /** Nothing says that `pd` is in percent, but `lgd` is, or the bare PDs of performing loans average 0.2 or more. */
  | "unit-assumed"
  /** A row's country is not in `model.contagion.countries`, and so is safe. List it with 0 if that is meant. */
  | "unknown-country"
  /** The mean of the scenarios is far below the expected loss, so a rare, large loss never came up. */
  | "unseen-losses"
  /** `fitFactors`: the latent factors are not pinned down. One may be a single asset's noise. */
  | "unsettled-factors"
  /** The optimiser ran out of steps. */
  | "unsettled-search"
  /** No row is in a country that `model.contagion.countries` lists. */
  | "unused-country"
  /** A factor has no column of weights, and the book has labels, of which one may be its misspelt name. */
  | "unused-factor"
  /** `fitFactors`: a latent factor is no stronger than noise would be. */
  | "weak-factor"
  /** `fitRatingCurve`: a `defaultRate` of 0 has no logarithm. */
  | "zero-rates-left-out";
