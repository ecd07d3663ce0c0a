// POST a job as JSON, and get its analysis. docs/guides/serverless.md says how to deploy it.
import { analyze, CreditTailError } from "credit-tail";

// An isolate has 128 MB for the request, the book and the result.
const MOST_BYTES = 4_000_000;
const limits = { rows: 20_000, factors: 100, scenarios: 10_000_000, seconds: 10 };

const refuse = (status, code, message, headers) =>
  Response.json({ error: { code, message } }, { status, headers });

/** The request's text, or undefined if it is too long. Content-Length may be absent, so the bytes are counted. */
async function readBody(request) {
  const chunks = [];
  let bytes = 0;
  for await (const chunk of request.body ?? []) {
    bytes += chunk.byteLength;
    if (bytes > MOST_BYTES) return undefined;
    chunks.push(chunk);
  }
  return new Blob(chunks).text();
}

export default {
  async fetch(request) {
    if (request.method !== "POST") {
      return refuse(405, "method-not-allowed", "POST a job as JSON.", { allow: "POST" });
    }
    const text = await readBody(request);
    if (text === undefined) return refuse(413, "limit-exceeded", `The request is over ${MOST_BYTES} bytes.`);

    let job;
    try {
      job = JSON.parse(text);
    } catch (error) {
      return refuse(400, "invalid-job", `The request is not JSON: ${error.message}`);
    }
    try {
      return Response.json(await analyze(job, { limits }));
    } catch (error) {
      if (!(error instanceof CreditTailError)) throw error;
      return refuse(error.code === "limit-exceeded" ? 413 : 400, error.code, error.message);
    }
  },
};
