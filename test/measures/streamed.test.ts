import { expect, test } from "vitest";
import { analyze, analyzeStreamed } from "../../src/analyze.js";
import { analysisText } from "../../src/cli/format/analysis-text.js";
import { contributionsCsv } from "../../src/cli/format/contributions-csv.js";
import { jsonText } from "../../src/cli/format/json-text.js";

const portfolio = Array.from({ length: 40 }, (_, row) => ({
  id: `L${row}`,
  ead: 10 + row,
  pd: row === 7 ? 1 : 0.02,
  lgd: 0.5,
  rho: 0.2,
}));

test.each([{ method: "convolution" }, { scenarios: 2000 }])(
  "contributions that stay in columns are written as the rows of analyze are, with %j",
  async (options) => {
    const job = { portfolio, contributions: true, ...options } as Parameters<typeof analyze>[0];
    const whole = await analyze(job, { threads: 1 });
    const streamed = await analyzeStreamed(job, { threads: 1 });
    expect(Array.isArray(streamed.contributions.rows)).toBe(false);
    expect([...jsonText(streamed)].join("")).toBe([...jsonText(whole)].join(""));
    expect(JSON.parse([...jsonText(streamed)].join(""))).toEqual(whole);
    expect([...contributionsCsv(streamed)]).toEqual([...contributionsCsv(whole)]);
    expect(analysisText(streamed)).toBe(analysisText(whole));
  },
);
