// POST a job as JSON to a function URL or to API Gateway, and get its analysis. docs/guides/serverless.md says how to deploy it.
import { analyze, CreditTailError } from "credit-tail";

// Lambda takes and gives at most 6 MB, counted after the body has been quoted inside its own JSON.
const MOST_BYTES = 4_000_000;
const LIMITS = { rows: 50_000, factors: 100, scenarios: 100_000_000 };
// By default API Gateway gives up on a request after 29 s, however long the function may run.
const GATEWAY_MILLISECONDS = 29_000;

const respond = (statusCode, body, headers) => ({
  statusCode,
  headers: { "content-type": "application/json", ...headers },
  body,
});
const refuse = (status, code, message, headers) =>
  respond(status, JSON.stringify({ error: { code, message } }), headers);

export async function handler(event, context) {
  if ((event.requestContext?.http?.method ?? event.httpMethod) !== "POST") {
    return refuse(405, "method-not-allowed", "POST a job as JSON.", { allow: "POST" });
  }
  const bytes = Buffer.from(event.body ?? "", event.isBase64Encoded ? "base64" : "utf8");
  if (bytes.length > MOST_BYTES)
    return refuse(413, "limit-exceeded", `The request is over ${MOST_BYTES} bytes.`);

  let job;
  try {
    job = JSON.parse(bytes.toString());
  } catch (error) {
    return refuse(400, "invalid-job", `The request is not JSON: ${error.message}`);
  }
  try {
    const isFunctionUrl = event.requestContext?.domainName?.includes(".lambda-url.");
    const milliseconds = Math.min(
      context.getRemainingTimeInMillis(),
      isFunctionUrl ? Infinity : GATEWAY_MILLISECONDS,
    );
    // The rest of the time is kept for answering.
    const seconds = (0.8 * milliseconds) / 1000;
    const result = JSON.stringify(await analyze(job, { threads: 1, limits: { ...LIMITS, seconds } }));
    if (Buffer.byteLength(result) <= MOST_BYTES) return respond(200, result);
    return refuse(
      413,
      "limit-exceeded",
      `The result is over ${MOST_BYTES} bytes. Add up contributions by a column.`,
    );
  } catch (error) {
    if (!(error instanceof CreditTailError)) throw error;
    return refuse(error.code === "limit-exceeded" ? 413 : 400, error.code, error.message);
  }
}
