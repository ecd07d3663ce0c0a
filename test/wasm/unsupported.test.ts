import { expect, test } from "vitest";
import { compile, explainAddressSpace } from "../../src/wasm/unsupported.js";
import { command, scratch, start } from "../cli/command.js";

const args = [command, "analyze", "book.csv"];
const run = (program: string, flags: string[]) =>
  start(program, [...flags, ...args], { cwd: scratch({ "book.csv": "ead,pd,lgd,rho\n1,0.1,1,0.2\n" }) })
    .ended;

test.runIf(process.arch === "x64")("a processor without SIMD gets a plain message", async () => {
  const { status, stderr } = await run(process.execPath, ["--no-enable-sse4-1"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: credit-tail needs WebAssembly with SIMD, which this runtime/);
});

test("a runtime without WebAssembly gets a plain message", async () => {
  expect((await run(process.execPath, ["--jitless"])).stderr).toContain("WebAssembly is turned off");
});

test("a damaged module is not blamed on the runtime", () => {
  expect(() => compile(Uint8Array.of(1, 2, 3))).toThrow(WebAssembly.CompileError);
});

test.runIf(process.platform === "linux" && process.arch === "x64")(
  "a job runs under a cap on address space",
  async () => {
    const capped = await run("sh", ["-c", 'ulimit -v 4000000; exec "$@"', "sh", process.execPath]);
    expect(capped).toMatchObject({ status: 0, stderr: "" });
  },
);

test("an instance that finds no addresses gets a plain message, and no other error does", () => {
  const refusal = new RangeError("WebAssembly.Instance(): Out of memory: Cannot allocate Wasm memory");
  expect(explainAddressSpace(refusal).message).toMatch(
    /address space.*ulimit -v.*--disable-wasm-trap-handler/,
  );
  const other = new TypeError("Import #0 is not a function");
  expect(explainAddressSpace(other)).toBe(other);
});
