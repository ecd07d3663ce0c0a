import { installIfNeeded } from "../../../scripts/install.mjs";

/** The tools in test/system/package.json weigh hundreds of megabytes, so only the system tests install them. */
export function setup(): void {
  installIfNeeded("test/system");
}
