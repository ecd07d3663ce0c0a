// Every book here is invented.
import bank from "../../../examples/bank.csv";
import type { BookFile } from "./files.js";

const LENDER = `id,sector,factor,count,ead,pd,lgd,lgdSd,rho
Shipyard,Industry,Industry,1,9000000,0.012,0.45,0.2,0.24
Steel mill,Industry,Industry,1,6500000,0.006,0.4,0.2,0.28
Shopping centre,Property,Property,1,7200000,0.009,0.3,0.18,0.3
Hotel group,Property,Property,1,4100000,0.025,0.35,0.2,0.22
Hauliers,Industry,Industry,60,450000,0.018,0.45,0.22,0.16
Landlords,Property,Property,150,380000,0.011,0.25,0.15,0.2
Shops,Trade,Trade,400,90000,0.02,0.6,0.25,0.12
Farms,Farming,Farming,220,160000,0.008,0.3,0.18,0.1
`;

const SECTORS = ["Property", "Industry", "Trade", "Services", "Transport", "Farming"];
const GRADES = Object.entries({ A: 0.0008, BBB: 0.0025, BB: 0.01, B: 0.04, CCC: 0.15 });

/** Fractions of multiples of a square root fill 0 to 1 evenly, and are the same in every browser. */
function businessLoans(): string {
  const lines = Array.from({ length: 20_000 }, (_, row) => {
    const even = (prime: number) => ((row + 1) * Math.sqrt(prime)) % 1;
    const sector = Math.floor(SECTORS.length * even(2) * even(2));
    const [rating, pd] = GRADES[Math.floor((GRADES.length * (even(3) + even(5) * 0.8)) / 1.8)];
    const ead = 1000 * Math.round(40 / (even(7) + 0.004));
    const [lgd, rho] = [(5 + Math.floor(8 * even(11))) / 20, (22 - 2 * sector) / 100];
    return [`L${row + 1}`, SECTORS[sector], SECTORS[sector], rating, ead, pd, lgd, rho].join();
  });
  return ["id,sector,factor,rating,ead,pd,lgd,rho", ...lines, ""].join("\n");
}

export const SAMPLES = [
  {
    id: "bank",
    title: "A regional bank",
    about: "1,980 rows in nine sectors, with a few very large borrowers and two retail pools.",
    text: () => bank,
  },
  {
    id: "lender",
    title: "A small lender",
    about: "Four large borrowers and four pools, with uncertain recoveries.",
    text: () => LENDER,
  },
  {
    id: "business-loans",
    title: "20,000 business loans",
    about: "A granular book in six sectors and five ratings.",
    text: businessLoans,
  },
];

export function sampleFile(id: string): BookFile | undefined {
  const sample = SAMPLES.find((sample) => sample.id === id);
  return sample && { name: `invented-${id}.csv`, contents: new Blob([sample.text()]), sample: id };
}
