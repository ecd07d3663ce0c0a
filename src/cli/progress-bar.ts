import type { WriteStream } from "node:tty";
import { formatCount } from "../format/numbers.js";
import type { Progress } from "../run/options.js";

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 80;
const CLEAR_LINE = "\r\u001b[K";

/** One line that redraws itself on a terminal. Anywhere else it writes nothing. */
export class ProgressBar {
  private drawnAt?: number;

  constructor(private readonly terminal: Pick<WriteStream, "isTTY" | "columns" | "write">) {}

  update({ stage, fraction, scenarios }: Progress): void {
    if (!this.terminal.isTTY || process.env.TERM === "dumb") return;
    const now = Date.now();
    if (this.drawnAt !== undefined && now - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = now;

    const bar = "#".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "-");
    const percent = `${Math.floor(100 * fraction)}%`.padStart(4);
    const line = `[${bar}] ${percent}  ${stage}${scenarios ? `, ${formatCount(scenarios)} scenarios` : ""}`;
    // A line that wraps cannot be redrawn in place.
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
  }

  clear(): void {
    if (this.drawnAt !== undefined) this.terminal.write(CLEAR_LINE);
    this.drawnAt = undefined;
  }
}
