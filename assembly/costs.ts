// What the kernels' steps take, in nanoseconds of one core. src/costs.ts is the host's table, and says how both are
// used and checked. A kernel adds these up for the book that it holds, and the host plans with the sum.

/** Drawing one facility's LGD: from a beta or gamma law, from a function of a normal index, and by depth of default. */
export const LGD_DRAW_COST = 40.0;
export const INDEX_LGD_DRAW_COST = 15.0;
export const DEPTH_LGD_DRAW_COST = 100.0;
/** One point of the discrete law that stands for a random LGD in the deterministic methods. */
export const LGD_POINT_COST = 40.0;
/** All the points of a law near its variance bound, which take an adaptive quadrature. */
export const STEEP_LGD_COST = 2e4;

/** Entering a state in the deterministic methods: for each normal, and for each normal and factor. */
export const STATE_NORMAL_COST = 40.0;
export const STATE_FACTOR_COST = 0.3;

/** With several outcomes: a grade's probabilities in a state, and more for each of its thresholds. */
export const SCHEDULE_COST = 15.0;
export const THRESHOLD_COST = 7.0;

/** Fitting thresholds: a quantile of the latent variable; and a PD given the index, for each node of a mixing variable. */
export const QUANTILE_COST = 40.0;
export const INDEX_PD_COST = 15.0;
export const MIXING_NODE_COST = 3.0;
/** That PD from a table. */
export const INTERPOLATION_COST = 100.0;
/** A facility's mean LGD at one value of its obligor's index. */
export const INDEX_MEAN_LGD_COST = 2000.0;

/** Simulating a state: once, for each normal, and for each pair of them. Then each scenario in it. */
export const STATE_COST = 40.0;
export const NORMAL_COST = 4.0;
export const FACTOR_PAIR_COST = 0.125;
export const SCENARIO_COST = 20.0;
/** Drawing name by name: a conditional PD, an outcome, a binomial or Poisson variate, and solving for an outcome's twist. */
export const CONDITIONAL_PD_COST = 6.0;
export const DIRECT_OUTCOME_COST = 2.0;
export const VARIATE_COST = 30.0;
export const TWISTED_OUTCOME_COST = 44.0;
/** Thinning: a bucket, and a candidate, which costs more if its index is its own. */
export const BUCKET_COST = 5.0;
export const CANDIDATE_COST = 7.0;
export const LOOSE_CANDIDATE_COST = 12.0;
/** CreditRisk+: a sector, a band's arrivals from one sector, an arrival, and an obligor that is asked in turn. */
export const SECTOR_COST = 10.0;
export const BAND_SECTOR_COST = 40.0;
export const ARRIVAL_COST = 8.0;
export const ASKED_OBLIGOR_COST = 5.0;
/** Drawing by grade: a grade, and an obligor of it that has an outcome. */
export const GRADE_COST = 30.0;
export const MOVE_COST = 6.0;
/** Following an obligor through one period, and drawing its own hazard rate there. */
export const PATH_STEP_COST = 12.0;
export const HAZARD_DRAW_COST = 40.0;
/** Contagion in a scenario: once, for each event that was drawn, and for each link that is tried. */
export const CASCADE_COST = 40.0;
export const CASCADE_EVENT_COST = 20.0;
export const LINK_COST = 15.0;
/** Common scenarios: an event in one book, and seeding a stream of random numbers. */
export const COMMON_EVENT_COST = 6.0;
export const SEEK_COST = 100.0;
/** Simulated contributions: an outcome in a scenario. In bulk: a PD, a mean LGD, a term of an index, and a sector's projection. */
export const EULER_OUTCOME_COST = 4.0;
export const BULK_PD_COST = 1.0;
export const BULK_LGD_COST = 2.0;
export const BULK_TERM_COST = 0.15;
export const PROJECTION_COST = 10.0;
