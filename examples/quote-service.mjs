// Quotes loans against the invented bank's book. Usage, after a build: node examples/quote-service.mjs [PORT]
//   curl localhost:8080 -d '{"ead": 2000000, "pd": 0.009, "lgd": 0.4, "rho": 0.18, "factor": "Manufacturing"}'
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { createPool, CreditTailError, prepare, readPortfolio } from "credit-tail";
import { priceNewLoan } from "credit-tail/pricing";

const TERMS = { fundingRates: 0.03, targetReturn: 0.12, riskFreeReturn: 0.03 };
const MOST_BYTES = 10_000;

const read = (name) => readFileSync(new URL(name, import.meta.url));
const { model } = JSON.parse(read("bank.json"));
const portfolio = await readPortfolio(read("bank.csv"));
// A loan that the prepared book cannot judge takes a run of its own, which the pool keeps off this thread.
const executor = createPool({ maxJobs: 20 });
const book = await prepare({ portfolio, model, levels: [0.999] }, { executor });

async function answer(request) {
  if (request.method !== "POST") return [405, { error: "POST one loan, as JSON." }];
  if (!(Number(request.headers["content-length"]) <= MOST_BYTES))
    return [413, { error: `Send at most ${MOST_BYTES} bytes, with a Content-Length.` }];
  try {
    const loan = await json(request);
    return [200, await priceNewLoan(book, loan, TERMS, { executor, limits: { seconds: 30 } })];
  } catch (error) {
    if (error instanceof SyntaxError) return [400, { error: "The body is not JSON." }];
    if (error instanceof CreditTailError)
      return [error.code === "pool-full" ? 503 : 400, { error: error.message, code: error.code }];
    console.error(error);
    return [500, { error: "The quote failed." }];
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
});
server.listen(Number(process.argv[2] ?? 8080), "127.0.0.1", () =>
  console.log(`Quoting at http://127.0.0.1:${server.address().port}`),
);
