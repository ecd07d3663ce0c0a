import { moneyFormatOf, spoken } from "../../format/numbers.js";
import type { Warning } from "../../index.js";
import type { Contributor, Findings } from "../protocol.js";
import type { Desk } from "../state/use-desk.js";
import type { Workspace } from "../state/use-workspace.js";
import { exactPercent } from "../words/figures.js";
import { Contributors } from "./contributors.js";
import { Card } from "./controls.js";
import { Headline } from "./headline.js";
import { Warnings } from "./problem.js";
import { TailChart } from "./tail-chart.js";

const INVENTED_PDS =
  "Some PDs by rating are invented, and only serve to try the page. Give your own under “Columns”.";

interface Props {
  workspace: Workspace;
  desk: Desk;
  findings: Findings;
  onBorrower(borrower: Contributor): void;
}

export function RiskView({ workspace, desk, findings, onBorrower }: Props) {
  const money = moneyFormatOf(findings);
  const [{ level, valueAtRisk, expectedShortfall }] = findings.risk;
  const rest = exactPercent(1 - level);
  const { standing } = desk.analysis;
  // The menus show how columns were renamed, and the page has no contributions to the VaR.
  const isNeedless = ({ code, message }: Warning) =>
    (code === "column-renamed" && desk.options.columns !== undefined) ||
    (code === "lumpy-contributions" && /VaR contributions|to ES are not affected/.test(message));
  const warnings = [
    ...(desk.hasInventedPds ? [INVENTED_PDS] : []),
    ...(desk.files?.warnings ?? []),
    ...findings.warnings.filter((warning) => !isNeedless(warning)).map(({ message }) => message),
  ];
  return (
    <>
      <Headline figures={findings} standing={standing} size={desk.book?.size ?? 0} />
      <Warnings messages={warnings} />
      <div class="columns" data-standing={standing}>
        <Card title="How much the book can lose">
          <p>
            The chance of losing more than <b class="figure">{spoken(valueAtRisk, money)}</b> is at most{" "}
            {rest}. The worst {rest} of outcomes lose <b class="figure">{spoken(expectedShortfall, money)}</b>{" "}
            on average.
          </p>
          <TailChart base={findings} money={money} />
          <p class="note">
            Economic capital is value at risk (VaR) less expected loss. Intervals cover the error of the
            calculation, and none in the inputs or the model.
          </p>
        </Card>
        <Contributors
          key={workspace.file!.name}
          findings={findings}
          groupings={desk.book?.groupings ?? []}
          onGrouping={(segments) => workspace.change({ segments })}
          onBorrower={onBorrower}
        />
      </div>
    </>
  );
}
