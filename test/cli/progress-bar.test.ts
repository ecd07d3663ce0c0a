import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ProgressBar } from "../../src/cli/progress-bar.js";

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

function draw(terminal) {
  const write = vi.fn();
  const bar = new ProgressBar({ ...terminal, write });
  bar.update({ stage: "simulating", fraction: 0.25, scenarios: 12000 });
  bar.update({ stage: "simulating", fraction: 0.26 });
  vi.advanceTimersByTime(1000);
  bar.update({ stage: "simulating", fraction: 1 });
  bar.clear();
  return write.mock.calls.map(([text]) => text.replace("\r\u001b[K", ""));
}

test("on a terminal the bar is redrawn now and then, and cleared", () => {
  expect(draw({ isTTY: true, columns: 80 })).toEqual([
    "[######------------------]  25%  simulating, 12,000 scenarios",
    "[########################] 100%  simulating",
    "",
  ]);
});

test("the bar fits a narrow terminal", () => {
  expect(draw({ isTTY: true, columns: 30 })[0]).toHaveLength(29);
});

test("nothing is drawn into a file or a pipe", () => {
  expect(draw({ isTTY: false })).toEqual([]);
});
