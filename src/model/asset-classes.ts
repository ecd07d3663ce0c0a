import { ASSET_CLASSES } from "../job/asset-class-options.js";
import type { CheckedModel } from "../job/check.js";
import { findLabel } from "../job/columns.js";
import { Faults, jobError } from "../job/faults.js";
import { readNumbers, type Contents } from "../job/portfolio.js";
import { fold, show, suggest } from "../job/wording.js";
import { AssetClass, type BaselClasses } from "../wasm/boundary.js";

type ClassName = (typeof ASSET_CLASSES)[number];

const CODES: Record<ClassName, AssetClass> = {
  corporate: AssetClass.Corporate,
  bank: AssetClass.Bank,
  sovereign: AssetClass.Sovereign,
  "large-financial": AssetClass.LargeFinancial,
  "high-volatility-real-estate": AssetClass.HighVolatilityRealEstate,
  "residential-mortgage": AssetClass.ResidentialMortgage,
  "qualifying-revolving": AssetClass.QualifyingRevolving,
  "other-retail": AssetClass.OtherRetail,
};

// The largest firms sell less than 1e6 millions, so anything above it is in another unit.
const SALES = { least: 0, most: 1e6, empty: NaN, wanted: "the yearly sales in millions of euros, up to 1e6" };

/** Without the key, every row is a corporate of no known size. */
export function readAssetClasses(contents: Contents, { assetClasses }: CheckedModel): BaselClasses {
  if (!assetClasses) return { classes: undefined, sales: undefined };
  const { by, aliases = {} } = assetClasses;
  const cells = contents.columns.get(by) ?? findLabel(contents, fold(by));
  if (!cells) {
    const message = `The portfolio has no column ${show(by)}, which model.assetClasses.by names. ${suggest(by, [...contents.columns.keys()])}`;
    throw jobError("missing-column", "model.assetClasses.by", message);
  }
  const named = [...ASSET_CLASSES.map((name) => [name, name] as const), ...Object.entries(aliases)];
  const exact = new Map(named);
  const loose = new Map(named.map(([label, name]) => [fold(label), name]));
  const faults = new Faults(contents);
  const classes = Int32Array.from({ length: contents.size }, (_, row) => {
    const label = cells.text(row);
    const name = exact.get(label) ?? loose.get(fold(label));
    if (name) return CODES[name];
    const problem = () =>
      label === ""
        ? `${by} is empty. ${suggest(label, ASSET_CLASSES)}`
        : `${by} is ${show(label)}, which is no asset class. ${suggest(label, [...exact.keys()])} Or map it with model.assetClasses.aliases.`;
    faults.add(row, problem, by);
    return AssetClass.Corporate;
  });
  const salesCells = findLabel(contents, "sales");
  // Only a corporate's sales count, so whatever other rows hold there is no fault.
  const ofCorporates = salesCells && {
    text: (row: number) => salesCells.text(row),
    number: (row: number) => (classes[row] === CODES.corporate ? salesCells.number(row) : undefined),
  };
  const sales = ofCorporates && readNumbers("sales", ofCorporates, contents.size, SALES, faults);
  faults.throwIfAny();
  return { classes, sales };
}
