import { build } from "esbuild";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { root } from "../cli/command.js";
import { book, built, inlineBytes, job } from "./support/jobs.js";
import { useProject } from "./support/project.js";

const project = useProject();
const example = (name: string) => join(root, "examples", name);

type Send = (body: string, method?: string) => Promise<{ status: number; text: string }>;

function testService(send: Send): void {
  const portfolio = book(3).map(({ factor, ...row }) => row);

  test.each([
    [400, "invalid-job", "text that is not JSON", "{"],
    [400, "invalid-job", "no body", ""],
    [400, "invalid-job", "null", "null"],
    [400, "invalid-job", "a path for a book", { portfolio: example("bank.csv") }],
    [400, "unknown-key", "a job that sets its own limits", { portfolio, limits: { seconds: 1e9 } }],
    [400, "invalid-row", "a PD above 1", { portfolio: [{ ead: 1, pd: 2, lgd: 1 }] }],
    [413, "limit-exceeded", "too many bytes", " ".repeat(4_000_001)],
    [413, "limit-exceeded", "too many rows", { portfolio: Array(50_001).fill({ ead: 1, pd: 0.1, lgd: 1 }) }],
    [413, "limit-exceeded", "too many scenarios", { portfolio, method: "monte-carlo", scenarios: 1e9 }],
    [
      413,
      "limit-exceeded",
      "too much work",
      { ...job, portfolio: book(10_000), tolerance: undefined, scenarios: 1e7 },
    ],
  ])("%i and %s answer %s", async (status, code, _name, body) => {
    const response = await send(typeof body === "string" ? body : JSON.stringify(body));
    expect(JSON.parse(response.text)).toEqual({ error: { code, message: expect.any(String) } });
    expect(response.status).toBe(status);
  });

  test("405 answers another method", async () => {
    expect((await send("{}", "PUT")).status).toBe(405);
  });

  test("a job gets the inline bytes", async () => {
    expect(await send(JSON.stringify(job))).toEqual({ status: 200, text: await inlineBytes() });
  });
}

/** Bundles as Wrangler does: by the `workerd` condition, with each .wasm file as a module of its own. */
async function startWorkerd(name: string, source: object): Promise<Miniflare> {
  const folder = join(project.folder, name);
  await build({
    ...source,
    outfile: join(folder, "worker.js"),
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    loader: { ".wasm": "copy" },
  });
  const wasm = readdirSync(folder).filter((file) => file.endsWith(".wasm"));
  const options = convertV4MiniflareOptions({
    cf: false,
    compatibilityDate: wrangler.compatibility_date,
    modulesRoot: folder,
    modules: [
      { type: "ESModule", path: join(folder, "worker.js") },
      ...wasm.map((file) => ({ type: "CompiledWasm" as const, path: join(folder, file) })),
    ],
    outboundService: () => Promise.reject(new Error("The Worker made a request.")),
  });
  return new Miniflare(options);
}

const wrangler = JSON.parse(readFileSync(example("cloudflare-worker/wrangler.json"), "utf8"));

describe("the Cloudflare Worker, in workerd", () => {
  let workerd: Miniflare;
  beforeAll(async () => {
    workerd = await startWorkerd("example", { entryPoints: [example(`cloudflare-worker/${wrangler.main}`)] });
  });
  afterAll(() => workerd?.dispose());

  testService(async (body, method = "POST") => {
    const response = await workerd.dispatchFetch(await workerd.ready, { method, body });
    return { status: response.status, text: await response.text() };
  });
});

test("a subpath's own WebAssembly loads in workerd too", async () => {
  const contents = `import { besselK } from "credit-tail/math";
    export default { fetch: () => Response.json(besselK(2, 0.3)) };`;
  const workerd = await startWorkerd("subpath", { stdin: { contents, resolveDir: root } });
  try {
    const response = await workerd.dispatchFetch(await workerd.ready);
    expect(await response.json()).toBe((await built("math")).besselK(2, 0.3));
  } finally {
    await workerd.dispose();
  }
});

describe("the Lambda handler, from one bundle with no package beside it", () => {
  beforeAll(async () => {
    const outfile = join(project.folder, "index.js");
    await build({
      entryPoints: [example("aws-lambda/handler.mjs")],
      outfile,
      bundle: true,
      minify: true,
      platform: "node",
    });
  });

  async function invoke(event: object, milliseconds = 30_000) {
    const source = `require("./index.js")
      .handler(${JSON.stringify(event)}, { getRemainingTimeInMillis: () => ${milliseconds} })
      .then((response) => console.log(JSON.stringify(response)));`;
    const { statusCode, body } = JSON.parse(await project.node("invoke.cjs", source));
    return { status: statusCode, text: body };
  }

  testService((body, method = "POST") => invoke({ requestContext: { http: { method } }, body }));

  test("a REST API's event in base64 gets the same bytes, and 413 if the function has too little time", async () => {
    const event = { httpMethod: "POST", isBase64Encoded: true, body: btoa(JSON.stringify(job)) };
    expect((await invoke(event)).text).toBe(await inlineBytes());
    expect((await invoke(event, 2)).status).toBe(413);
  });

  test("behind API Gateway a job gets no more time than the gateway waits, and behind a function URL it does", async () => {
    const body = JSON.stringify({ portfolio: book(20_000), model: job.model, scenarios: 1e8 });
    const allowed = async (domainName: string) => {
      const { text } = await invoke(
        { requestContext: { http: { method: "POST" }, domainName }, body },
        60_000,
      );
      return Number(/the ([\d.]+) s that limits/.exec(text)![1]);
    };
    expect(await allowed("id.execute-api.example")).toBeCloseTo(0.8 * 29, 6);
    expect(await allowed("id.lambda-url.example")).toBeCloseTo(0.8 * 60, 6);
  });

  test("413 answers a job whose result Lambda could not send", async () => {
    const portfolio = book(40_000).map(({ ead, pd, lgd }) => ({ ead, pd, lgd }));
    const body = JSON.stringify({ portfolio, method: "asymptotic", contributions: true });
    expect(await invoke({ httpMethod: "POST", body })).toEqual({
      status: 413,
      text: expect.stringContaining("The result is over"),
    });
  });
});
