import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { UsageError } from "../errors.js";
import { interruptibly } from "../interrupt.js";
import { checkOutput, writeOutput } from "../output-file.js";
import { print, tell } from "../streams.js";

/** Only this machine can reach it. */
const LOOPBACK = "127.0.0.1";
/** A browser keeps the page's settings by its address, so that stays the same if it can. */
const USUAL_PORT = 4173;

const HELP = `
All is worked out in the browser: the page makes no request, so a book never
leaves it. The file that --out writes opens from disk, with no server.

Examples:
  credit-tail app
  credit-tail app --out risk-desk.html`;

export function addApp(program: Command): void {
  program
    .command("app")
    .description("a page for working on a loan book in the browser, with no code")
    .option(
      "--port <n>",
      `the port to serve it on, or 0 for any (default: ${USUAL_PORT} if it is free)`,
      toPort,
    )
    .addOption(new Option("--out <file>", "or write it as one .html file").conflicts("port"))
    .addHelpText("after", HELP)
    .action(runApp);
}

function toPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError("Write a number from 0 to 65535.");
  return Number(text);
}

async function runApp({ port, out }: { port?: number; out?: string }): Promise<void> {
  const { brotliDecompressSync } = await import("node:zlib");
  const page = brotliDecompressSync(readFileSync(join(__dirname, "app.html.br"))).toString();
  if (out === undefined) return serve(page, port);
  if (![".html", ".htm"].includes(extname(out).toLowerCase()))
    throw new UsageError(`Cannot write ${out}: the name must end in .html.`);
  checkOutput(out, []);
  await interruptibly((signal) => writeOutput(out, [page], signal));
}

/** The server keeps the process alive. */
async function serve(page: string, port?: number): Promise<void> {
  const [{ createServer }, { once }] = await Promise.all([import("node:http"), import("node:events")]);
  const server = createServer(({ url = "" }, response) => {
    if (url.split("?")[0] === "/")
      response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(page);
    else response.writeHead(404).end();
  });
  const listen = (port: number) => once(server.listen(port, LOOPBACK), "listening");
  await listen(port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === "EADDRINUSE" ? "it is in use" : error.message;
    if (port !== undefined)
      throw new UsageError(`Cannot serve on port ${port}: ${reason}. Give another --port.`);
    tell(
      `warning: Cannot serve on port ${USUAL_PORT}: ${reason}. Settings that were made there do not show on another.`,
    );
    return listen(0);
  });
  await print([
    `The app is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ until you press Ctrl+C.\n`,
  ]);
}
