// Writes defaults.csv and recoveries.csv: thirty years of an invented lender. No figure in them is real.
// Usage, in a clone: node examples/histories/make.mjs
import { writeFileSync } from "node:fs";
import { betaQuantile, normalCdf, normalQuantile } from "credit-tail/math";
import { randomSource } from "../../bench/random.mjs";

const PD = 0.02;
const RHO = 0.1;
/** A beta law with mean 0.4 and deviation 0.2. */
const LGD_SHAPES = [2, 3];
const LOADING = 0.4;
const FACTOR_CORRELATION = 0.7;

const { normal } = randomSource(1);
const blend = (factor, weight) => weight * factor + Math.sqrt(1 - weight * weight) * normal();

const defaults = ["year,obligors,defaults"];
const recoveries = ["year,recovery"];
for (let year = 1996; year <= 2025; year++) {
  const obligors = 700 + 20 * (year - 1996);
  const economy = normal();
  const lgdFactor = blend(economy, FACTOR_CORRELATION);
  let count = 0;
  for (let obligor = 0; obligor < obligors; obligor++) {
    if (blend(economy, Math.sqrt(RHO)) >= normalQuantile(PD)) continue;
    count++;
    const lgd = betaQuantile(normalCdf(-blend(lgdFactor, LOADING)), ...LGD_SHAPES);
    recoveries.push(`${year},${(1 - lgd).toFixed(3)}`);
  }
  defaults.push(`${year},${obligors},${count}`);
}

for (const [name, lines] of Object.entries({ defaults, recoveries }))
  writeFileSync(new URL(`${name}.csv`, import.meta.url), `${lines.join("\n")}\n`);
