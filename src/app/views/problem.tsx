// What is wrong, shown as a spreadsheet would show it.
import type { ComponentChildren } from "preact";
import type { ErrorPlace } from "../../index.js";
import type { Line, Problem } from "../protocol.js";
import { inPageTerms } from "../words/messages.js";

/** 1 is A, and 27 is AA. */
export const letters = (column: number): string =>
  column > 0 ? letters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : "";

const inFileOrder = (a: ErrorPlace, b: ErrorPlace) => a.line! - b.line! || a.column! - b.column! || 0;

const addressOf = ({ line, column }: ErrorPlace) =>
  line && (column ? `${letters(column)}${line}` : `Line ${line}`);

/** Faults of one column that have one remedy are told once. */
function grouped(places: readonly ErrorPlace[]): ErrorPlace[][] {
  const kindOf = ({ column, message }: ErrorPlace) =>
    `${column} ${/\. (\p{Lu}.*)/su.exec(message)?.[1] ?? message}`;
  const sorted = places.toSorted(inFileOrder);
  return [...new Set(sorted.map(kindOf))].map((kind) => sorted.filter((place) => kindOf(place) === kind));
}

/** The lines of a book's file are shown under its menus, and those of any other here. */
export function ProblemCard(props: { title: string; problem: Problem }) {
  const { message, places, excerpt, file } = props.problem;
  const more = /and (\d+) more\.$/.exec(message)?.[1];
  return (
    <section class="problem" role="alert">
      <h2>{props.title}</h2>
      {places.some(addressOf) ? (
        <ul>
          {grouped(places).map(([first, ...alike]) => (
            <li>
              <b>{addressOf(first)}</b>
              <span>
                {inPageTerms(first.message)}
                {alike.length > 0 && (
                  <>
                    {" "}
                    Likewise <b>{alike.map(addressOf).join(", ")}</b>.
                  </>
                )}
              </span>
            </li>
          ))}
        </ul>
      ) : (
        <p>{inPageTerms(message)}</p>
      )}
      {places.some(addressOf) && more && <p>The file has {more} more problems after these.</p>}
      {file && excerpt && (
        <Sheet label={`The lines of ${file} with bad cells`} {...excerpt} places={places} />
      )}
    </section>
  );
}

interface SheetProps {
  label: string;
  headers: string[];
  lines: Line[];
  places?: readonly ErrorPlace[];
  /** What stands over a column's header. */
  above?(index: number): ComponentChildren;
  isDimmed?(index: number): boolean;
}

export function Sheet({ label, headers, lines, places = [], above, isDimmed }: SheetProps) {
  // A fault without a column is the whole line's.
  const isBad = (line: number, index: number) =>
    places.some((place) => place.line === line && (place.column ?? index + 1) === index + 1);
  return (
    <div class="sheet" tabIndex={0} role="group" aria-label={label}>
      <table>
        <thead>
          {above && (
            <tr class="menus">
              <td />
              {headers.map((_, index) => (
                <td>{above(index)}</td>
              ))}
            </tr>
          )}
          <tr>
            <th scope="col">Line</th>
            {headers.map((header, index) => (
              <th scope="col">
                <small>{letters(index + 1)}</small>
                {header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map(({ line, cells }) => (
            <tr key={line}>
              <th scope="row">{line}</th>
              {cells.map((text, index) => (
                <td
                  class={isDimmed?.(index) ? "dimmed" : undefined}
                  title={text.length > 24 ? text : undefined}
                >
                  {isBad(line, index) ? <mark>{text || "(empty)"}</mark> : text}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Warnings({ title = "Warnings", messages }: { title?: string; messages: string[] }) {
  if (messages.length === 0) return null;
  return (
    <section class="warnings" aria-label={title}>
      <h2>{title}</h2>
      <ul>
        {[...new Set(messages)].map((message) => (
          <li key={message}>{inPageTerms(message)}</li>
        ))}
      </ul>
    </section>
  );
}
