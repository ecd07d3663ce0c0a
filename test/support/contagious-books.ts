import { loan } from "./books.js";

export const link = (from, to, probability) => ({ from, to, probability });

/** A cycle, two ways to one name, a pool, a name without exposure, and a crisis that sets off links. */
export const web = (rounds?: number) => ({
  portfolio: [
    loan({ id: "a", ead: 3, pd: 0.03 }),
    loan({ id: "b", ead: 5, pd: 0.01, rho: 0.4, country: "X", crisisPd: 0.6 }),
    loan({ id: "c", ead: 0, pd: 0.02 }),
    loan({ id: "d", ead: 11, pd: 0 }),
    loan({ id: "staff", ead: 2, pd: 0.02, count: 2, country: "X", crisisPd: 0.3 }),
  ],
  model: {
    contagion: {
      countries: { X: 0.01 },
      links: [
        link("a", "b", 0.4),
        link("b", "a", 0.2),
        link("b", "c", 0.7),
        link("a", "c", 0.1),
        link("c", "d", 0.3),
        link("d", "staff", 0.5),
      ],
      rounds,
    },
  },
  levels: [0.99],
});

const ordinary = loan({ id: "rest", count: 4, pd: 0.05 });

/** In each, most of the ES comes from an event of probability 1e-5 or less. */
export const RARE = {
  "a rare crisis": {
    portfolio: [ordinary, loan({ id: "abroad", count: 3, ead: 1000, pd: 0, country: "X" })],
    model: { contagion: { countries: { X: 1e-5 } } },
  },
  "a crisis that seldom catches a giant": {
    portfolio: [ordinary, loan({ id: "giant", ead: 20_000, pd: 0, country: "X", crisisPd: 1e-4 })],
    model: { contagion: { countries: { X: 0.01 } } },
  },
  "a small supplier that topples a giant": {
    portfolio: [ordinary, loan({ id: "supplier", pd: 1e-6 }), loan({ id: "giant", ead: 20_000, pd: 0 })],
    model: { contagion: { links: [link("supplier", "giant", 0.8)] } },
  },
  "a chain of weak links": {
    portfolio: [
      ordinary,
      loan({ id: "a", pd: 0.001 }),
      loan({ id: "b", pd: 0 }),
      loan({ id: "giants", count: 2, ead: 20_000, pd: 0 }),
    ],
    model: { contagion: { links: [link("a", "b", 0.02), link("b", "giants", 0.01), link("b", "a", 0.5)] } },
  },
};
