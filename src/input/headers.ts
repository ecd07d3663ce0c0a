// What a header says: the column's name, and the unit of its numbers.
import { knownColumn } from "../job/columns.js";
import { fold } from "../job/wording.js";
import { CURRENCY_CODES } from "./figure.js";
import type { Unit } from "./options.js";

/** Folded. They count only where no header has the column's own name. */
const SYNONYMS: Record<string, string> = {
  ead: "exposure exposureatdefault exposureamount eadamount creditexposure outstanding outstandingamount amountoutstanding outstandingbalance balance principal notional amount loanamount",
  pd: "probabilityofdefault defaultprobability defaultprob probdefault probofdefault pd1y pd1yr 1ypd pd12m 12mpd oneyearpd 1yearpd",
  lgd: "lossgivendefault lossseverity",
  recovery: "recovery recoveryrate",
  id: "loanid facilityid exposureid contractid accountid loannumber loanno accountnumber identifier name loanname",
  obligor:
    "obligorid borrowerid counterpartyid obligorname borrower borrowername counterparty counterpartyname",
  rho: "assetcorrelation assetcorr rsquared r2",
  lgdSd: "lgdstd lgdstdev lgdstddev lgdvolatility lgdstandarddeviation",
  rating: "creditrating ratinggrade grade",
};

/** Of several synonyms for these, any would do, and the first in the list is taken. */
export const RANKED = ["id", "obligor"];

const MEANINGS = new Map(
  Object.entries(SYNONYMS).flatMap(([name, list]) =>
    list.split(" ").map((word, rank) => [word, { name, rank }] as const),
  ),
);

/** The column that has this name, whatever its case and spacing. */
export const bookColumn = (title: string) =>
  knownColumn(title) ?? (fold(title) === "recovery" ? "recovery" : undefined);

/** The column of a book that a header's name stands for. Its own name has the rank -1. */
export function bookMeaning(title: string): { name: string; rank: number } | undefined {
  const name = bookColumn(title);
  return name === undefined ? MEANINGS.get(fold(title.normalize("NFKC"))) : { name, rank: -1 };
}

const RATIOS: [RegExp, Unit][] = [
  [/^(%|pct|perc|percent|per cent|percentage)( p\.?a\.?)?$/i, "percent"],
  [/^(‰|per mille)$/i, "per-mille"],
  [/^(bps?|basis points?)$/i, "bp"],
  [/^(fraction|decimal)$/i, "fraction"],
];
const SCALE = "k|t|m|mn|mm|mio|mln|bn|millions?|thousands?|billions?|'?000s?";
const MONEY = `[$¢-¥₠-₿]|${CURRENCY_CODES}`;
const AMOUNT = `^((${SCALE})? ?(${MONEY}) ?(${SCALE})?|${SCALE})$`;
let amount: RegExp | undefined;

/** A unit that changes no number suits only one column: an `ead` may be in millions, but a `count` may not. */
export function parseUnit(text: string): { unit?: Unit; suits?: string } | undefined {
  const bare = text.replace(/^[([]\s*|\s*[)\]]$/g, "").replace(/^in[ _]?(?=%)|^in[ _]/i, "");
  const ratio = RATIOS.find(([pattern]) => pattern.test(bare));
  if (ratio) return { unit: ratio[1] };
  if (/^(years?|yrs)$/i.test(bare)) return { suits: "maturity" };
  return (amount ??= new RegExp(AMOUNT, "i")).test(bare) ? { suits: "ead" } : undefined;
}

const LONGEST = 200;
const ENDINGS = [
  /^(.+?)[\s_,]*([([][^()[\]]+[)\]])$/,
  /^(.+?)[\s_,]*((?:\bin )?[%‰])$/,
  /^(.+?)[\s_,]+((?:in[ _])?[^\s_,]+)$/,
];

/** "PD (%)" is PD in percent. Brackets that hold anything but a unit are part of the name: "PD (stressed)" is not PD. */
export function splitHeader(header: string, dropsAnyUnit = false): { title: string; unit?: Unit } {
  if (header.length > LONGEST || /^[a-z\d]*$/i.test(header)) return { title: header };
  for (const ending of ENDINGS) {
    const [, title, rest] = ending.exec(header) ?? [];
    const found = rest === undefined ? undefined : parseUnit(rest);
    if (found?.unit) return { title, unit: found.unit };
    if (found && (dropsAnyUnit || found.suits === (bookMeaning(title)?.name ?? fold(title))))
      return { title };
  }
  return { title: header };
}
