import { expect, test } from "vitest";
import { root, start } from "./cli/command.js";
