import { printable } from "../format/printable.js";

/** Text that is already HTML. Any other text that goes into a page is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | false | undefined | readonly Content[];

/** Builds markup from a template. Its indentation is dropped, and `false` and `undefined` leave nothing. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, i) => part.replace(/\n\s*/g, "\n") + render(values[i])).join(""));
}

function render(content: Content): string {
  if (!content) return "";
  if (content instanceof Markup) return content.text;
  if (typeof content !== "string") return content.map(render).join("");
  return printable(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
