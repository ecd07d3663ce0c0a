// On a phone the controls and the figures are not on one screen, so the status bar has the main figure.
import { detailFormat, moneyFormatOf, spoken, signed } from "../../format/numbers.js";
import type { Findings } from "../protocol.js";
import type { StressDesk } from "../state/use-stress.js";
import type { Standing, Task } from "../state/use-task.js";
import type { WhatIfDesk } from "../state/use-what-if.js";
import { changesOf } from "./what-if-view.js";

interface Props {
  findings: Findings;
  standing: Standing;
  whatIf: WhatIfDesk;
  stress: StressDesk;
}

export function Glance({ findings, standing, whatIf: { trying }, stress: { stressing } }: Props) {
  const money = moneyFormatOf(findings);
  const line = (name: string, figure: string, standing: Standing) => (
    <p class="glance" data-standing={standing} aria-hidden="true">
      {name} <b class="figure">{figure}</b>
    </p>
  );
  const isInView = ({ state }: Task) => state !== "idle" && state !== "failed";
  if (isInView(stressing) && stressing.result)
    return line("Stressed expected loss", spoken(stressing.result.expectedLoss, money), stressing.standing);
  if (isInView(trying) && trying.result?.effect) {
    const { value } = changesOf(trying.result.effect.change).economicCapital;
    const fine = detailFormat(money, Math.abs(value));
    return line("Change in capital", signed((amount) => spoken(amount, fine))(value), trying.standing);
  }
  return line("Economic capital", spoken(findings.risk[0].economicCapital, money), standing);
}
