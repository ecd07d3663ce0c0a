import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkOutput, writeOutput } from "../../src/cli/output-file.js";
import { scratch } from "./command.js";

test.each([symlinkSync, linkSync])("an input is refused under another name too", (link) => {
  const folder = scratch({ "book.csv": "" });
  link(join(folder, "book.csv"), join(folder, "out.csv"));
  expect(() => checkOutput(join(folder, "out.csv"), [join(folder, "book.csv")])).toThrow("it is the input");
});

test("a write that fails or is cancelled half way leaves the old file, and nothing else", async () => {
  const folder = scratch({ "out.csv": "old" });
  const controller = new AbortController();
  const fail = () => {
    throw new Error("no room");
  };
  for (const mishap of [fail, () => controller.abort()]) {
    const pieces = (function* () {
      yield "x".repeat(100_000);
      mishap();
      yield "rest";
    })();
    await expect(writeOutput(join(folder, "out.csv"), pieces, controller.signal)).rejects.toThrow(
      "Cannot write",
    );
    expect(readdirSync(folder)).toEqual(["out.csv"]);
    expect(readFileSync(join(folder, "out.csv"), "utf8")).toBe("old");
  }
});

test("a replaced file keeps its permissions and the links to it", async () => {
  const folder = scratch({ "real.csv": "old" });
  const [real, link] = [join(folder, "real.csv"), join(folder, "link.csv")];
  chmodSync(real, 0o600);
  symlinkSync(real, link);
  await writeOutput(link, ["n", "ew"]);
  expect(readFileSync(real, "utf8")).toBe("new");
  expect(statSync(real).mode & 0o777).toBe(0o600);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});
