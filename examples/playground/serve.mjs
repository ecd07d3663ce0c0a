// npm run playground [-- --port N | --out FILE]
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { parseArgs } from "node:util";
import { buildPlayground } from "./build.mjs";

const USUAL_PORT = 4173;

const { port, out } = parseArgs({ options: { port: { type: "string" }, out: { type: "string" } } }).values;
const page = await buildPlayground();

if (out) writeFileSync(out, page);
else serve();

function serve() {
  const server = createServer((request, response) => {
    if (request.url.split("?")[0] !== "/") return response.writeHead(404).end();
    response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(page);
  });
  server.on("listening", () =>
    console.log(`The playground is at http://127.0.0.1:${server.address().port}/ until you press Ctrl+C.`),
  );
  server.on("error", (error) => {
    if (error.code === "EADDRINUSE" && port === undefined) return server.listen(0, "127.0.0.1");
    console.error(`${error.message}. Give another --port.`);
    process.exitCode = 1;
  });
  server.listen(Number(port ?? USUAL_PORT), "127.0.0.1");
}
