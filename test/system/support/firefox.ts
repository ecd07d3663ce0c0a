// Playwright drives only its own build of Firefox, so the page posts its answer to the server.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { scratch } from "../../cli/command.js";
import { pageWith } from "./site.js";

/** Firefox's own requests, such as for updates, go to the test's server as a proxy, and end there. */
const preferences = (port: number) =>
  Object.entries({
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": port,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "network.dns.disablePrefetch": true,
    "network.trr.mode": 5,
  })
    .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`)
    .join("\n");

/** Runs a module in a page, and gives the JSON that it posts to /answer. `pages` are served beside it, by path. */
export async function answerInFirefox(script: string, pages: Record<string, string> = {}) {
  const files = new Map(Object.entries({ "/": pageWith("app.js"), "/app.js": script, ...pages }));
  const server = createServer(async (request, response) => {
    const { url = "" } = request;
    if (url === "/answer") server.emit("answer", JSON.parse(await text(request)));
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(files.has(url) ? 200 : 404, { "content-type": type }).end(files.get(url));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;

  const profile = scratch({ "user.js": preferences(port) });
  const args = ["--headless", "--no-remote", "--profile", profile, `http://127.0.0.1:${port}/`];
  const firefox = spawn("firefox-esr", args, { stdio: "ignore", env: { ...process.env, HOME: profile } });
  const ended = once(firefox, "exit");
  onTestFinished(async () => void (firefox.kill(), await ended));
  const [answer] = await Promise.race([
    once(server, "answer"),
    ended.then(() => Promise.reject(new Error("Firefox ended before the page answered."))),
  ]);
  return answer;
}
