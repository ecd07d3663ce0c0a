// Who carries the expected shortfall: segments, a segment's borrowers, or the whole book's.
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import {
  counted,
  detailFormat,
  formatCount,
  formatInterval,
  inUnit,
  moneyFormatOf,
  shareText,
} from "../../format/numbers.js";
import type { Contributor, Findings, Grouping, Ranking } from "../protocol.js";
import { ratio } from "../words/figures.js";
import { Card, optionsOf } from "./controls.js";

const FIRST_ROWS = 10;
/** No column has this name. */
const BORROWERS = "";

interface Props {
  findings: Findings;
  groupings: Grouping[];
  onGrouping(column: string): void;
  onBorrower(borrower: Contributor): void;
}

export function Contributors({ findings, groupings, onGrouping, onBorrower }: Props) {
  const [place, setPlace] = useState<{ segment?: string; isByBorrower?: boolean; showsAll?: boolean }>({});
  const lead = useRef<HTMLParagraphElement>(null);
  const { segments, borrowers, defaulted } = findings;
  const segment = segments?.rows.find(({ id }) => id === place.segment);
  const isBySegment = segments !== undefined && !segment && !place.isByBorrower;
  const ranking: Ranking = isBySegment ? segments : (segment?.borrowers ?? borrowers);
  const shown = place.showsAll ? ranking.rows : ranking.rows.slice(0, FIRST_ROWS);
  const title = groupings.find(({ column }) => column === segments?.column)?.title;
  const shares = ({ exposure, shortfall }: Pick<Contributor, "exposure" | "shortfall">) => ({
    exposure: ratio(exposure, findings.exposure),
    risk: ratio(shortfall, borrowers.shortfall),
  });
  const widest = Math.max(...shown.flatMap((row) => Object.values(shares(row))));
  const money = detailFormat(moneyFormatOf(findings), shown[0]?.shortfall ?? 0);
  const left = (key: "exposure" | "shortfall") => shown.reduce((rest, row) => rest - row[key], ranking[key]);
  const others = ranking.size > shown.length && { exposure: left("exposure"), shortfall: left("shortfall") };
  const first = segment ?? shown[0];

  /** The button that was pressed goes away, so the focus moves to what the new list is about. */
  const goTo = (next: typeof place) => {
    setPlace(next);
    lead.current?.focus({ preventScroll: true });
  };
  const bar = (kind: "exposure" | "risk", share: number) => (
    <span class={`bar ${kind}`} style={{ "--length": Math.max(0, ratio(share, widest)) }}>
      <span class="unseen">{kind === "risk" ? "Expected shortfall" : "Exposure"} </span>
      {shareText(share)}
    </span>
  );
  const menu = groupings.length > 0 && (
    <select
      aria-label="Contributors by"
      value={place.isByBorrower ? BORROWERS : segments?.column}
      onChange={({ currentTarget: { value } }) => {
        setPlace({ isByBorrower: value === BORROWERS });
        if (value !== BORROWERS) onGrouping(value);
      }}
    >
      {optionsOf([
        ...groupings.map(({ column, title }) => [column, `By ${title}`] as const),
        [BORROWERS, "By borrower"],
      ])}
    </select>
  );

  return (
    <Card title="Where the risk comes from" class="contributors" action={menu}>
      <p ref={lead} tabIndex={-1}>
        <b>{first.id}</b> carries {shareText(shares(first).risk)} of the expected shortfall on{" "}
        {shareText(shares(first).exposure)} of the exposure.{" "}
        {segment && (
          <button type="button" class="link" onClick={() => goTo({})}>
            Back to all segments
          </button>
        )}
      </p>
      <table>
        <thead>
          <tr>
            <th scope="col">{isBySegment ? title : segment ? `Borrowers in ${segment.id}` : "Borrower"}</th>
            <th scope="col">
              Share of <span class="key exposure">exposure</span> <span class="key risk">shortfall</span>
            </th>
            <th scope="col">{inUnit("Contribution", money)}</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => (
            <tr key={row.id}>
              <th scope="row">
                <Name row={row} onClick={() => (isBySegment ? goTo({ segment: row.id }) : onBorrower(row))} />
              </th>
              <td>
                {bar("exposure", shares(row).exposure)}
                {bar("risk", shares(row).risk)}
              </td>
              <td
                class="figure"
                title={
                  row.shortfallInterval &&
                  `95% interval: ${formatInterval(row.shortfallInterval, money.format)}`
                }
              >
                {money.format(row.shortfall)}
              </td>
            </tr>
          ))}
        </tbody>
        {others && (
          <tfoot>
            <tr>
              <th scope="row">
                {counted(ranking.size - shown.length, "other")}{" "}
                {shown.length < ranking.rows.length && (
                  <button type="button" class="link" onClick={() => goTo({ ...place, showsAll: true })}>
                    Show more
                  </button>
                )}
              </th>
              <td>
                {shareText(shares(others).exposure)} and {shareText(shares(others).risk)}
              </td>
              <td class="figure">{money.format(others.shortfall)}</td>
            </tr>
          </tfoot>
        )}
      </table>
      <p class="note">
        Contributions to expected shortfall
        {defaulted && ", less the loss that is expected on defaulted loans"}. Shares are of the whole book.{" "}
        {isBySegment ? "Choose a segment to see its borrowers." : "Choose a borrower to resize or drop it."}
      </p>
    </Card>
  );
}

function Name({ row, onClick }: { row: Contributor; onClick(): void }): ComponentChildren {
  if (row.isProtection)
    return (
      <>
        <span class="name">{row.id}</span> <span class="tag">protection</span>
      </>
    );
  return (
    <>
      <button type="button" class="link name" onClick={onClick}>
        {row.id}
      </button>{" "}
      <PoolTag pool={row.pool} />
    </>
  );
}

export const PoolTag = ({ pool }: { pool?: number }) =>
  pool ? <span class="tag">pool of {formatCount(pool)}</span> : null;
