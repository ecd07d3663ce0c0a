import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { onTestFinished } from "vitest";
import { root, scratch } from "../../cli/command.js";

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript" };

/** A folder with these files in it and the package installed, for one test. */
export function project(files: Record<string, string>): string {
  const folder = scratch(files);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/credit-tail"));
  return folder;
}

/** Serves a folder's files as they are until the test ends, and gives the address. */
export async function serve(folder: string, headers = {}): Promise<string> {
  const server = createServer(({ url }, response) => {
    const name = url === "/" ? "index.html" : new URL(url!, "http://localhost").pathname;
    try {
      const body = readFileSync(join(folder, name));
      response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain", ...headers }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

export const pageWith = (script: string) =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;
