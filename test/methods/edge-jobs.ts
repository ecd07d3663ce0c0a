import { factorsAt, loan, mixedBook, readCase } from "../support/books.js";

const twoSectors = (fields, angle = 1) => ({
  portfolio: [loan({ factor: "A", ...fields }), loan({ factor: "B", pd: 0.03, ...fields })],
  model: { factors: factorsAt({ A: 0, B: angle }) },
});
const bookOf = (name: string) => {
  const { portfolio, model } = readCase(`core/${name}.case.json`).job;
  return { portfolio, model };
};

/** Books at the edges of what a job may hold, each with levels and thresholds at the edges too. */
export const edgeJobs = Object.entries({
  "one loan": bookOf("one-loan"),
  "certain and riskless rows": bookOf("certain-and-riskless"),
  facilities: bookOf("facilities"),
  "perfect correlation": bookOf("perfect-correlation"),
  "a singular correlation": bookOf("singular-correlation"),
  "nothing random": { portfolio: [loan({ pd: 0 }), loan({ pd: 1 })] },
  "nothing random on two factors": twoSectors({ pd: 1 }),
  "no exposure": twoSectors({ ead: 0 }),
  "a rho of 0": { portfolio: [loan({ rho: 0, count: 50 })] },
  "a rho of 0 on two factors": twoSectors({ rho: 0, count: 50 }),
  "a rho of 1 on two factors": twoSectors({ rho: 1, count: 50 }),
  "opposite sectors": twoSectors({ pd: 0.01, count: 1000 }, Math.PI),
  "huge pools": twoSectors({ count: 1e9, ead: 1e30 }),
  "tiny PDs": { portfolio: [loan({ pd: 1e-30 }), loan({ pd: 1e-300 })] },
  "a mixed book": { portfolio: mixedBook },
}).map(([name, book]) => [
  name,
  {
    ...book,
    levels: [1 - 1e-8, 0.5, 0.99, 0.001],
    thresholds: [-1, 0, 1, 1e50],
    contributions: { level: 0.99 },
    tolerance: 0.05,
  },
]);
