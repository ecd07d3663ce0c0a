import { largest } from "../../format/largest.js";
import {
  formatCount,
  formatLevel,
  formatShare,
  inUnit,
  signed,
  spoken,
  type MoneyFormat,
} from "../../format/numbers.js";
import type { CapitalBridge, CapitalFigures } from "../../manage/capital-types.js";
import { CAPITAL_STEPS } from "../../sheets/step-names.js";
import { bold, columns, nameOf, panel, section, table } from "../blocks.js";
import { waterfallChart } from "../charts/waterfall.js";
import { html, type Content } from "../html.js";
import { byColumn } from "../segments.js";

const MOST_SEGMENTS = 12;

const MEANINGS: Record<keyof typeof CAPITAL_STEPS, string> = {
  parameters: "The bank's correlations, level and horizon in place of the regulator's, still on one factor.",
  sectors: "Sectors do not all have their worst year at once.",
  names: "Basel takes every borrower to be infinitely small. Large ones add risk.",
  contagion: "Defaults cause other defaults.",
  protection: "Guarantees, hedges and sold tranches pay part of the loss.",
};

export function capitalSection(bridge: CapitalBridge, money: MoneyFormat): Content {
  const { irbCapital, economicCapital, steps } = bridge;
  const { chart, isCut } = waterfallChart(
    "Capital",
    { name: "Basel IRB", value: irbCapital },
    steps.map(({ id, change, changeInterval }) => ({
      name: CAPITAL_STEPS[id],
      value: change,
      interval: changeInterval,
    })),
    { name: "Economic capital", value: economicCapital },
    money,
  );
  const meanings = steps.map(
    ({ id }) =>
      html`<div>
        <dt>${CAPITAL_STEPS[id]}</dt>
        <dd>${MEANINGS[id]}</dd>
      </div>`,
  );
  const gap = economicCapital - irbCapital;
  return section(
    "From regulatory to economic capital",
    html`Basel's IRB formulas ask for <b>${spoken(irbCapital, money)}</b>, on risk-weighted assets of
      ${spoken(bridge.riskWeightedAssets, money)}. Economic capital at ${formatLevel(bridge.level)} is
      <b>${spoken(economicCapital, money)}</b
      >${irbCapital > 0 && `, or ${formatShare(Math.abs(gap), irbCapital)} ${gap > 0 ? "more" : "less"}`}.`,
    columns(
      panel("The capital bridge", chart, [
        isCut && "The axis does not start at 0. ",
        steps.some(({ changeInterval }) => changeInterval) && "Dark lines are 95% intervals.",
      ]),
      panel("What each step means", html`<dl class="facts">${meanings}</dl>`),
    ),
    bridge.by !== undefined && segmentsPanel(bridge, bridge.by, money),
  );
}

function segmentsPanel(bridge: CapitalBridge, by: string, money: MoneyFormat): Content {
  const { format } = money;
  const shown = largest(bridge.segments, MOST_SEGMENTS, ({ economicCapital }) => economicCapital);
  const cells = ({ exposure, irbCapital, steps, economicCapital }: CapitalFigures) => [
    format(exposure),
    format(irbCapital),
    ...steps.map(({ change }) => signed(format)(change)),
    format(economicCapital),
  ];
  return panel(
    inUnit(`The bridge, ${byColumn(by)}`, money),
    table(
      [
        "Segment",
        "Exposure",
        "Basel IRB",
        ...bridge.steps.map(({ id }) => CAPITAL_STEPS[id]),
        "Economic capital",
      ],
      [...shown.map((segment) => [nameOf(segment.id), ...cells(segment)]), bold(["Total", ...cells(bridge)])],
    ),
    shown.length < bridge.segments.length &&
      `Shown are the ${shown.length} largest of ${formatCount(bridge.segments.length)} segments.`,
  );
}
