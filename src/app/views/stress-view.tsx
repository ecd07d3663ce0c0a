// The book with one factor held at a value, beside the base.
import { largest } from "../../format/largest.js";
import {
  formatInterval,
  inUnit,
  moneyFormatOf,
  spoken,
  type MoneyFormat,
  signed,
} from "../../format/numbers.js";
import type { Findings, Stressed } from "../protocol.js";
import { steps } from "../state/settings.js";
import type { Desk } from "../state/use-desk.js";
import { COMMON_FACTOR, type StressDesk } from "../state/use-stress.js";
import { worstOf } from "../state/use-task.js";
import type { Workspace } from "../state/use-workspace.js";
import { Card, Select, Slider } from "./controls.js";
import { flattened, MEASURES, StandingBadge } from "./headline.js";
import { ProblemCard, Warnings } from "./problem.js";
import { TailChart } from "./tail-chart.js";

const DEVIATIONS = steps(-4, 2, 0.25);
const MULTIPLES = steps(0, 6, 0.25);
const MOST_SEGMENTS = 6;

interface Props {
  workspace: Workspace;
  desk: Desk;
  stress: StressDesk;
  findings: Findings;
}

export function StressView({ workspace: { change }, desk, stress, findings }: Props) {
  const { factors, factor, value, isMultiple, stressing } = stress;
  const { result, problem } = stressing;
  const standing = worstOf(stressing, desk.analysis);
  const money = moneyFormatOf(findings);
  const known = new Set(findings.warnings.map(({ message }) => message));
  return (
    <>
      <Card title="Stress a factor" class="stress-controls">
        <div class="pair">
          <Select
            label="Factor"
            value={factor}
            options={factors.map((name) => [name, name === COMMON_FACTOR ? "The one common factor" : name])}
            onChange={(stressedFactor) => change({ stressedFactor })}
          />
          <Slider
            label="Its value"
            hint={
              isMultiple
                ? "A multiple of the sector’s mean default rate."
                : "A bad economy is below 0. The other factors follow, as far as they are correlated with it."
            }
            stops={isMultiple ? MULTIPLES : DEVIATIONS}
            value={value}
            show={(value) =>
              isMultiple
                ? `${value} times`
                : `${signed((size) => size.toFixed(2))(value)} standard deviations`
            }
            onChange={(value) => change(isMultiple ? { sectorStress: value } : { stress: value })}
          />
        </div>
      </Card>
      {problem && <ProblemCard title="This stress cannot be run" problem={problem} />}
      {result && !problem && (
        <div class="columns" data-standing={standing}>
          <Card title="Base and stress" action={<StandingBadge standing={standing} />}>
            <p>
              Under this stress the book can expect to lose{" "}
              <b class="figure">{spoken(result.expectedLoss, money)}</b>, against{" "}
              {spoken(findings.expectedLoss, money)} in the base.
            </p>
            <Comparison base={findings} stressed={result} money={money} />
            <p class="note">
              A factor that is held at a value cannot turn out worse, so a mild stress may have a thinner tail
              than the base.
            </p>
          </Card>
          <Card
            title="How much the book can lose"
            action={
              <p class="note">
                <span class="key risk">Base</span> <span class="key stressed">Stressed</span>
              </p>
            }
          >
            <TailChart base={findings} stressed={result} money={money} />
          </Card>
        </div>
      )}
      <Warnings
        messages={result?.warnings.map(({ message }) => message).filter((one) => !known.has(one)) ?? []}
      />
    </>
  );
}

function Comparison({ base, stressed, money }: { base: Findings; stressed: Stressed; money: MoneyFormat }) {
  const [before, after] = [flattened(base), flattened(stressed)];
  const losses = (base.segments?.rows ?? []).flatMap(({ id, expectedLoss }) => {
    const loss = stressed.segmentLosses.get(id);
    return loss === undefined ? [] : [{ id, expectedLoss, loss }];
  });
  const hardestHit = largest(losses, MOST_SEGMENTS, ({ expectedLoss, loss }) =>
    Math.abs(loss - expectedLoss),
  );
  const head = (title: string) => (
    <tr>
      {[title, "Base", "Stressed", "Change"].map((text) => (
        <th scope="col">{text}</th>
      ))}
    </tr>
  );
  const row = (title: string, from: number, to: number, interval = "") => (
    <tr key={title}>
      <th scope="row">{title}</th>
      <td>{money.format(from)}</td>
      <td>
        <span class="figure">{money.format(to)}</span>
        <small>{interval}</small>
      </td>
      <td>{signed(money.format)(to - from)}</td>
    </tr>
  );
  return (
    <table class="figures">
      <thead>{head(inUnit("Figure", money))}</thead>
      <tbody>
        {MEASURES.filter(([, key]) => key !== "economicCapital").map(([title, key]) =>
          row(title, before[key], after[key], formatInterval(after[`${key}Interval`], money.format)),
        )}
      </tbody>
      {hardestHit.length > 0 && (
        <tbody class="second">
          {head("Expected loss, most moved")}
          {hardestHit.map(({ id, expectedLoss, loss }) => row(id, expectedLoss, loss))}
        </tbody>
      )}
    </table>
  );
}
