import { existsSync } from "node:fs";
import { chromium } from "playwright-core";

const USUAL_PATHS = ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/usr/bin/google-chrome"];

/** The system's own Chromium: playwright-core downloads none. */
export function launchChromium() {
  const executablePath = process.env.CHROMIUM || USUAL_PATHS.find((path) => existsSync(path));
  if (!executablePath) throw new Error("This needs Chromium. Install it, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath });
}
