import { expect, test } from "vitest";
import { fitDependence, fitFactors, fitRecoveryHistory } from "../../src/calibrate/index.js";
import { sampler, times } from "../support/samples.js";
import { command, scratch, start } from "./command.js";

const { normal, uniform } = sampler(6);
const csv = (header: string, rows: unknown[][]) => [header, ...rows.map((row) => row.join(","))].join("\n");
const run = (cwd: string, ...args: string[]) => start(process.execPath, [command, ...args], { cwd }).ended;
const calibrate = (kind: string, text: string, ...flags: string[]) =>
  run(scratch({ "in.csv": text }), "calibrate", kind, "in.csv", ...flags);

const market = times(40, normal);
const returns = Object.fromEntries([..."abcd"].map((id) => [id, market.map((x) => x + normal())]));
const wide = csv(
  "Date,a,b,c,d",
  market.map((_, t) => [t, ...Object.values(returns).map((series) => series[t])]),
);

test("a column for each asset gives the library's factors and copula", async () => {
  const { d, ...others } = returns;
  expect(JSON.parse((await calibrate("factors", wide, "--index", "d", "--json")).stdout)).toEqual(
    fitFactors({ returns: others, indices: { d } }),
  );
  expect(JSON.parse((await calibrate("dependence", wide, "--type", "nig", "--json")).stdout)).toEqual(
    fitDependence({ type: "nig", returns }),
  );
});

test("an asset that is named like a date is told from one by its values", async () => {
  const { a, b, c, d } = returns;
  const rows = market.map((_, t) => [2000 + t / 4, 1 + (t % 12), `W${t}`, a[t], b[t], c[t], d[t]]);
  const { stdout } = await calibrate("factors", csv("year,month,week,a,DAY,TIME,d", rows), "--json");
  expect(JSON.parse(stdout)).toEqual(fitFactors({ returns: { a, DAY: b, TIME: c, d } }));
  const gross = market.map((_, t) => [a[t], b[t], c[t], 1 + d[t] / 100]);
  expect(await calibrate("factors", csv("a,b,c,DAY", gross))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"DAY" is named like a date'),
  });
});

test("a row for each return gives the panel, and a gap is refused", async () => {
  const rows = Object.entries(returns).flatMap(([id, series]) =>
    series.map((x, t) => [id, t, x, id < "c" ? "steel" : "ships", "north"]),
  );
  const header = "id,date,return,industry,region";
  expect((await calibrate("factors", csv(header, rows))).stdout).toMatch(/^c .* ships\/north$/m);
  expect(await calibrate("factors", csv(header, rows.slice(1)))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"a" has no return for "0"'),
  });
});

test("a repaired matrix goes into an analysis", async () => {
  const cwd = scratch({
    "in.csv": ",a,b,c\na,1,1,0\nb,1,1,1\nc,0,1,1",
    "book.csv": "ead,pd,lgd,rho,factor\n1,0.1,1,0.2,a",
  });
  const { stdout } = await run(cwd, "calibrate", "nearest-correlation", "in.csv", "--out", "model.json");
  expect(stdout).toMatch(/^a +1.0000 +0.7607 +0.1573$/m);
  expect((await run(cwd, "analyze", "book.csv", "--model", "model.json")).status).toBe(0);
});

test("recoveries and defaults give the library's fit, and a bad row is named by its line", async () => {
  const economy = times(12, (year) => ({ year, obligors: 300, defaults: 2 + ((year * 7) % 20) }));
  const history = economy.flatMap(({ year, defaults }) =>
    times(defaults, () => ({ year, recovery: 0.4 - defaults / 80 + uniform() / 2 })),
  );
  const text = csv("year,recovery", history.map(Object.values));
  const cwd = scratch({
    "in.csv": text,
    "years.csv": csv("year,obligors,defaults", economy.map(Object.values)),
  });
  const { stdout } = await run(cwd, "calibrate", "recoveries", "in.csv", "--economy", "years.csv", "--json");
  expect(JSON.parse(stdout)).toEqual(fitRecoveryHistory({ history, economy }));
  expect((await calibrate("recoveries", "year,lgd\n1,0.4\n2,45")).stderr).toMatch(/line 3.*lgd is 45/);
});

test("facilities and hazard rates are printed by obligor and by rating", async () => {
  const book = "obligor,ead,lgd,lgdSd\nMill,300,0.2,0.1\nYard,5,0.5,\nMill,100,0.6,0.3";
  expect((await calibrate("facilities", book)).stdout).toMatch(/^Mill +400 +0.3 +0.15$/m);
  expect((await calibrate("gamma-hazards", "rating,pd,volatility\nB,0.052,0.6")).stdout).toMatch(
    /2.778 +52.02$/m,
  );
});
