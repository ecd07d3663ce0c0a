import { RISK_MEASURES } from "../../format/measures.js";
import { counted, formatInterval, formatLevel, formatPercent, moneyFormatOf } from "../../format/numbers.js";
import type { Interval } from "../../index.js";
import type { Figures } from "../protocol.js";
import type { Standing } from "../state/use-task.js";
import { ratio } from "../words/figures.js";

export const MEASURES = [["Expected loss", "expectedLoss"], ...RISK_MEASURES] as const;
export type Measure = (typeof MEASURES)[number][1];

/** The page has one level, so a book's figures fit in one record. */
export const flattened = (
  figures: Figures,
): Record<Measure | "exposure", number> & Partial<Record<`${Measure}Interval`, Interval>> => ({
  ...figures,
  ...figures.risk[0],
});

const BADGES = { rough: "Rough figures", outdated: "For earlier settings", final: "" };

export const StandingBadge = ({ standing }: { standing: Standing }) =>
  standing === "final" ? null : <span class={`badge ${standing}`}>{BADGES[standing]}</span>;

export function Scope({
  figures,
  standing,
  years,
}: {
  figures: Figures;
  standing: Standing;
  years?: number;
}) {
  const [{ level, valueAtRiskInterval }] = figures.risk;
  return (
    <p class="scope">
      Confidence level {formatLevel(level)} · Amounts in{" "}
      {moneyFormatOf(figures).unit ?? "the book’s currency"}
      {years !== undefined && ` · Losses over ${years} ${years === 1 ? "year" : "years"}`}
      {valueAtRiskInterval && " · Ranges are 95% intervals"} <StandingBadge standing={standing} />
    </p>
  );
}

export function Headline({
  figures,
  standing,
  size,
}: {
  figures: Figures;
  standing: Standing;
  size: number;
}) {
  const money = moneyFormatOf(figures);
  const flat = flattened(figures);
  return (
    <section class="headline" aria-label="The book’s figures" data-standing={standing}>
      <dl>
        <div id="exposure">
          <dt>Exposure</dt>
          <dd>{money.format(flat.exposure)}</dd>
          <dd>in {counted(size, "row")}</dd>
        </div>
        {MEASURES.map(([title, key]) => (
          <div key={key} id={key}>
            <dt>{title}</dt>
            <dd class={flat[`${key}Interval`] || key !== "expectedLoss" ? "figure" : undefined}>
              {money.format(flat[key])}
            </dd>
            <dd>{formatPercent(ratio(flat[key], flat.exposure))} of exposure</dd>
            <dd>{formatInterval(flat[`${key}Interval`], money.format)}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
