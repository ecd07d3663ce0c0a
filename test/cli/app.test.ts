import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, scratch, start } from "./command.js";

const app = (cwd: string, ...args: string[]) => start(process.execPath, [command, "app", ...args], { cwd });

test("the page is served on the loopback address, as --out writes it, and nothing else is", async () => {
  const cwd = scratch({ "book.csv": "private" });
  const { child } = app(cwd, "--port", "0");
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(child.stdout, "data")))!;
  const page = await (await fetch(url)).text();
  expect(page).toContain("default-src 'none'");
  expect((await fetch(`${url}book.csv`)).status).toBe(404);

  expect(await app(cwd, "--out", "desk.html").ended).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(readFileSync(join(cwd, "desk.html"), "utf8") === page).toBe(true);
  expect(await app(cwd, "--port", port).ended).toMatchObject({
    status: 2,
    stderr: `error: Cannot serve on port ${port}: it is in use. Give another --port.\n`,
  });
});

test.each([
  [["--out", "desk.csv"], "must end in .html"],
  [["--port", "70000"], "from 0 to 65535"],
  [["--port", "0", "--out", "desk.html"], "cannot be used with"],
])("app %j is refused", async (args, reason) => {
  const cwd = scratch();
  expect(await app(cwd, ...args).ended).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  expect(["desk.csv", "desk.html"].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
});
