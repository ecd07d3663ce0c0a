import { build } from "esbuild";
import { expect, test } from "vitest";
import { root } from "../cli/command.js";
import { answerInFirefox } from "./support/firefox.js";
import { expectedUsage, ON_WEB, usagePromise } from "./support/usage.js";

const APP = `let answers = 0;
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", () => answers++);
    }
  };
  const usage = await ${usagePromise("import", ON_WEB)}.then(JSON.parse, String);
  await fetch("/answer", { method: "POST", body: JSON.stringify({ usage, answers }) });`;

test("in Firefox every entry gives Node's bytes, on Web Workers", async () => {
  const stdin = { contents: APP, resolveDir: root };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const { usage, answers } = await answerInFirefox(outputFiles[0].text);
  expect(usage).toEqual(await expectedUsage(ON_WEB));
  expect(answers).toBeGreaterThan(0);
});
