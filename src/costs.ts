// Times, in nanoseconds of one core. assembly/costs.ts is the kernels' table.
//
// The same job must give the same bytes everywhere, so no clock may choose a method, a lattice or the size of a task.
// These figures do instead. They are rounded timings, and need only be right to a small factor. Changing one can change
// which plan a job gets, and so its figures within their stated error.
//
// To check them, set the sum that a job pays to `Budget.spend` beside its CPU time, warm and on one thread. On an AMD
// EPYC with Node 20, the deterministic methods took from 0.24 to 2.2 times that sum, with a median of 0.8, on 13 jobs
// with invented books of 200 and 2,000 rows, on one and two factors.

/** What one step takes. */
export const COSTS = {
  book: {
    job: 2e5,
    row: 300,
    weight: 30,
    link: 1000,
    /** Times the cube of the size: a root of a correlation matrix, and a product of two transition matrices. */
    root: 0.15,
    matrixProduct: 2,
    /** A migration threshold, from its layout to the search for the tail; and its nodes under a random hazard rate. */
    threshold: 500,
    hazard: 1e4,
  },
  /** In each state of an integral: its overhead, and the conditional moments of each class and outcome. */
  integration: { node: 100, class: 8, outcome: 3 },
  /** Reading the sector tables in one state: for each normal, each sector, and each value that is interpolated from. */
  tables: { normal: 40, sector: 60, value: 0.25 },
  /** Dividing contributions among facilities, in each state: by a row's outcomes, or by rows under CreditRisk+. */
  facilities: { outcome: 20, row: 200 },
  convolution: {
    /** One multiplication of two masses: on an exact lattice, on a rounded one, and for contributions. */
    product: 0.27,
    noisyProduct: 0.5,
    contributionProduct: 0.8,
    /** For each link between distinct losses: making it, and following it in one state, forwards and backwards. */
    listed: { link: 60, product: 1.5, contributionProduct: 2 },
    /** Listing a class's law in one state. */
    class: 60,
    outcome: 8,
    term: 8,
    point: 40,
    job: 1e6,
  },
  /** CreditRisk+. The first three are for each point of the lattice. */
  recursion: { term: 1.3, sector: 15, point: 60, name: 40, job: 1e6 },
  inversion: {
    /** In each state. */
    outcome: 30,
    /** For each term of the series: adding an outcome, multiplying by a factor, and all of a job's readings. */
    wave: 1,
    product: 1,
    reading: 2000,
    /** One reading, of a level or a threshold. */
    level: 1000,
    threshold: 100,
    /** A complex exponential. */
    exponential: 20,
  },
  /**
   * A whole job by inversion from tables: for each outcome and each sector at a node, and for each sector in a state.
   * A state costs `twoAxes` times as much in such a table. It takes `fewestStates`, and `states` over the tolerance.
   */
  tabulatedInversion: {
    job: 1e7,
    outcome: 60,
    row: 20_000,
    sector: 300,
    twoAxes: 8,
    fewestStates: 3000,
    states: 2,
  },
  saddlepoint: {
    /** Tabulating one state's tail: once, for each outcome, and more for each of the largest classes' outcomes. */
    table: 3000,
    outcome: 15,
    largeOutcome: 50,
    /** A step of the enumeration of large names. */
    enumeration: 5,
    /** Reading the tail at one loss: once, and for each enumerated loss. Or the large-deviations bound there. */
    loss: 20,
    atom: 10,
    bound: 30,
    /** One outcome's contribution: by a series, or by a saddlepoint of its own, which visits every class. */
    contribution: 100,
    ownSaddlepoint: 500,
    ownSaddlepointClass: 20,
  },
  /** Each class in one pass: if LGD is independent of the state, and if it follows the factors. */
  pykhtin: { independent: 300, driven: 3000 },
  /**
   * Before the kernel's own estimate is known, for `auto`: the search and pilots, a scenario, and a name in it.
   * And what the shortest run spends on each name of a large book, without contributions and with them.
   */
  importanceSampling: { job: 2e7, scenario: 150, name: 5, obligor: { drawn: 4000, credited: 70_000 } },
  /** About the least that a search for the best book does between two pauses. */
  optimizationStep: 1e6,
};

/** How much time a piece of work may take. These are choices, not timings. */
export const ALLOWANCES = {
  /** Unless the caller sets `threads`, a job gets one more thread for each this much work. */
  thread: 150e6,
  /** In a browser, less work than this is not felt on the page's thread. */
  pageThread: 5e6,
  /** One task; a whole rule; and a grid over more than two factors, beyond which the nodes are quasi-random. */
  integration: { task: 2e7, most: 3e10, grid: 5e8 },
  /** One task that fills sector tables. Each begins by sorting the book's classes. */
  tableTask: 3e8,
  convolution: {
    most: 6e10,
    /** An exact lattice within this is always taken: if the job names the method, and under `auto`. */
    exact: { chosen: 1e10, auto: 5e7 },
    /** A rounded lattice within this is made finer than the tolerance needs. */
    slight: 2e6,
    /** A longer pass is not repeated only to lengthen the curve. */
    curve: 1e9,
    /** Nor is a longer one made only to narrow the bounds on a VaR or a probability, if the job names the method. */
    bounds: 5e8,
    /** A book's distinct losses are listed within this, if the job asks for thresholds or contributions. */
    distinctLosses: 3e9,
  },
  /** As for `convolution`. */
  recursion: { most: 2e10, exact: { chosen: 2e9, auto: 5e7 }, slight: 1e7 },
  /** The first pass; a further one for a figure that is far off; and one for a figure that is nearly right. */
  inversion: { first: 5e6, mending: 3e9, polishing: 5e7 },
  simulation: {
    /** A run, unless the method says otherwise: about ten minutes. */
    most: 6e11,
    /** A task is longer in a long run, since its answer is about as large whatever its length. */
    task: { least: 2e7, most: 1e8 },
    /** In a very large book, a replicate is cut short to stay near this. */
    replicate: 5e7,
    /** Short batches of stored scenarios keep the answers small: a nanosecond of drawing makes about a byte. */
    storedBatch: 4e6,
  },
  /** The run for a simulated expected loss ends sooner while contagion hardly ever strikes, since it may never. */
  expectedLoss: { most: 6e10, fruitless: 2e9 },
  contributions: {
    /** A small book gets more scenarios than it needs, up to the main run's number, within this. */
    cheap: 1e8,
    /** A shard is longer in a vast book, so that handing over its figure for each group stays a small part of it. */
    shard: 1e8,
    shardByGroup: 1000,
    /** Within this, the run that stores the scenarios near the VaR may be longer than it must. */
    nearValueAtRisk: 5e7,
  },
  /** A simulation in credit-tail/manage. */
  manage: 1e11,
};
