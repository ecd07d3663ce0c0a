// What the page's sections are built of.
import { shorten } from "../format/labels.js";
import { html, type Content, type Markup } from "./html.js";

/** A heading, the finding in a sentence or two, and the evidence. */
export const section = (heading: string, finding: Content, ...body: Content[]) =>
  html`<section>
    <header>
      <h2>${heading}</h2>
      ${finding && html`<p>${finding}</p>`}
    </header>
    ${body}
  </section>`;

/** Side by side where there is room. */
export const columns = (...panels: Content[]) => html`<div class="columns">${panels}</div>`;

export const panel = (caption: string, body: Content, note?: Content) =>
  html`<figure>
    <figcaption>${caption}</figcaption>
    ${body}${note && html`<p class="note">${note}</p>`}
  </figure>`;

export const legend = (entries: [color: string, meaning: string][]) =>
  html`<p class="legend">
    ${entries.map(([color, meaning]) => html`<span><i style="background:${color}"></i>${meaning}</span>`)}
  </p>`;

const MOST_ON_A_PHONE = 5;

/** Each row's first cell names it. A column with nothing in it is left out. */
export function table(header: string[], rows: Content[][]): Markup {
  const used = header.map((_, column) => column).filter((column) => rows.some((row) => row[column]));
  const line = (row: Content[]) =>
    html`<tr>
      <th scope="row">${row[0]}</th>
      ${used.slice(1).map((column) => html`<td>${row[column]}</td>`)}
    </tr>`;
  return html`<div class="${used.length > MOST_ON_A_PHONE ? "scroll wide" : "scroll"}">
    <table>
      <thead>
        <tr>
          ${used.map((column) => html`<th scope="col">${header[column]}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(line)}
      </tbody>
    </table>
  </div>`;
}

/** A row of totals. */
export const bold = (row: string[]): Content[] => row.map((cell) => cell && html`<b>${cell}</b>`);

const LONGEST_NAME = 60;

/** A name from the book, which may be of any length and in a script that runs from right to left. */
export const nameOf = (id: string) => html`<bdi>${shorten(id, LONGEST_NAME)}</bdi>`;
