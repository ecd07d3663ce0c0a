import { formatLevel, moneyFormatOf } from "../format/numbers.js";
import { VERSION } from "../job/version.js";
import type { Findings } from "./findings.js";
import { html, Markup } from "./html.js";
import type { PageOptions } from "./options.js";
import { assumptionsSection } from "./sections/assumptions.js";
import { capitalSection } from "./sections/capital.js";
import { changeSection } from "./sections/change.js";
import { contributorsSection } from "./sections/contributors.js";
import { headline } from "./sections/headline.js";
import { limitsSection } from "./sections/limits.js";
import { lossesSection } from "./sections/losses.js";
import { returnsSection } from "./sections/returns.js";
import { segmentsSection } from "./sections/segments.js";
import { stressesSection } from "./sections/stresses.js";
import { STYLE } from "./style.js";
import { warningsOf } from "./warnings.js";

/** Should any markup slip through, the browser still runs nothing and fetches nothing. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

export function renderPage(findings: Findings, options: PageOptions): string {
  const { title = "Credit risk report", date, frontier, capital, change, stresses, notes = {} } = options;
  const { analysis, checked, review, groupings, names } = findings;
  const money = moneyFormatOf(analysis);
  const level = review?.level ?? checked.contributions?.level ?? Math.max(...checked.levels);
  const risk = analysis.risk.find((entry) => entry.level === level)!;
  // Matching a level adds one that the job did not ask for.
  const asked = analysis.risk.filter((entry) => checked.levels.includes(entry.level));
  const program = `credit-tail ${VERSION}`;
  const about = [
    date,
    `Confidence level ${formatLevel(level)}`,
    money.unit ? `Amounts in ${money.unit}` : "Amounts in the book's currency",
  ];
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${new Markup(POLICY)}" />
        <meta name="generator" content="${program}" />
        <link rel="icon" href="data:," />
        <title>${title}</title>
        ${new Markup(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <header>
          <h1>${title}</h1>
          <p>${about.filter(Boolean).join(" · ")}</p>
        </header>
        <main>
          ${[
            headline(findings, risk, warningsOf(findings, options), money),
            lossesSection({ ...analysis, risk: asked }, risk, money),
            change && changeSection(change, money),
            review && names && contributorsSection(review, groupings, names, money),
            review && limitsSection(review, money),
            capital && capitalSection(capital, money),
            stresses && stressesSection(stresses, level, money),
            returnsSection(review, frontier, money),
            review && segmentsSection(review, groupings, money),
            assumptionsSection(findings, notes, money),
          ]}
        </main>
      </body>
    </html> `.text
    .trimEnd()
    .concat("\n");
}
