import { expect, test } from "vitest";
import { command, scratch, start } from "../cli/command.js";
import { loan } from "../support/books.js";
import { analyzeSoundly, expectWithinError, METHODS } from "../support/checks.js";
import { indexModel } from "../support/lgd.js";
import { normalQuantile } from "../support/normal.js";

test.each(METHODS)(
  "under %s, a granular book's downturn LGD is its mean LGD in the year of the VaR",
  async (method) => {
    const portfolio = [loan({ count: 1e9, pd: 0.05, lgd: 0.4, lgdSd: 0.1 })];
    const model = indexModel("normal", { loading: 0.5 });
    const job = { portfolio, model, method, levels: [0.9, 0.99], scenarios: 40_000, downturnLgd: true };
    for (const risk of (await analyzeSoundly(job)).risk)
      expectWithinError(risk, "downturnLgd", 0.4 + 0.05 * normalQuantile(risk.level), { precision: 0.03 });
  },
);

test("a constant LGD is its own downturn LGD, and there is none at a level where nothing defaults", async () => {
  const job = { portfolio: [loan({ lgd: 0.3 })], method: "convolution", levels: [0.9, 0.999] };
  const { risk } = await analyzeSoundly({ ...job, downturnLgd: true });
  expect(risk[0]).not.toHaveProperty("downturnLgd");
  expect(risk[1].downturnLgd).toBeCloseTo(0.3, 12);
  expect(risk[1]).not.toHaveProperty("downturnLgdInterval");
  expect((await analyzeSoundly(job)).risk[1]).not.toHaveProperty("downturnLgd");
});

test("--downturn-lgd prints it", async () => {
  const cwd = scratch({ "book.csv": "ead,pd,lgd,rho\n100,0.05,0.3,0.2\n" });
  const args = [command, "analyze", "book.csv", "--level", "0.99", "--downturn-lgd"];
  expect((await start(process.execPath, args, { cwd }).ended).stdout).toMatch(/Downturn LGD 99% +30\.0%/);
});
