import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";

/** What each folder of src/ may import besides itself. Nothing imports a layer that is listed before it. */
const LAYERS = {
  cli: [
    "index",
    "calibrate",
    "report",
    "sheets",
    "pricing",
    "prepare",
    "format",
    "manage",
    "optimize",
    "analyze",
    "compare",
    "methods",
    "measures",
    "model",
    "run",
    "wasm",
    "input",
    "job",
  ],
  pricing: ["manage", "methods", "measures", "model", "run", "wasm", "job"],
  sheets: ["manage", "pricing", "optimize", "format", "measures", "model", "job"],
  report: ["sheets", "manage", "optimize", "analyze", "format", "measures", "run", "job"],
  format: ["measures"],
  bullmq: ["run"],
  optimize: ["methods", "measures", "model", "run", "wasm", "job"],
  manage: ["methods", "measures", "model", "run", "math", "wasm", "job"],
  compare: ["basel", "methods", "measures", "run", "job"],
  basel: ["methods", "measures", "run", "job"],
  analyze: ["methods", "measures", "model", "run", "wasm", "job"],
  prepare: ["methods", "run", "job"],
  calibrate: ["model", "wasm", "job"],
  methods: ["measures", "model", "run", "wasm", "job"],
  measures: ["model", "run", "wasm", "job"],
  model: ["wasm", "job"],
  run: ["wasm", "job"],
  math: ["wasm", "job"],
  input: ["job"],
  wasm: ["job"],
  job: [],
};

const NODE_ONLY = ["src/cli/**", "src/run/node/**"];

/** The standard leaves the last bits of these to the engine. */
const INEXACT = ["exp", "expm1", "log", "log1p", "log2", "log10", "pow", "cbrt", "hypot"].concat(
  ["sin", "cos", "tan"].flatMap((name) => [name, `a${name}`, `${name}h`, `a${name}h`]),
  "atan2",
);
const SAME_BYTES = "Its result differs among JavaScript engines. Compute it in a kernel.";
const PORTABLE = "Only src/cli and src/run/node may depend on Node.";

function layerRule(layer, allowed) {
  const barred = ["index", "app", ...Object.keys(LAYERS)].filter(
    (name) => name !== layer && !allowed.includes(name),
  );
  const upward = ["analyze", "compare", "basel", "prepare"].includes(layer) ? "\\./" : "(\\.\\./)+";
  const pattern = {
    regex: `^${upward}(${barred.join("|")})(/|\\.js$)`,
    message: `${layer} may import only: ${allowed.join(", ") || "itself"}.`,
  };
  return {
    files: [`src/${layer}/**`, `src/${layer}.ts`],
    rules: { "no-restricted-imports": ["error", { patterns: barred.length ? [pattern] : [] }] },
  };
}

/** The app is a user of the package: beyond its own folder it imports the entry points, and the formats of figures. */
const appRule = (files, toSource) => ({
  files: [files],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^${toSource}(?!((manage|pricing|report)/)?index\\.js$|format/|\\.\\./examples/)`,
            message: "The app may use only the public API, and src/format.",
          },
        ],
      },
    ],
  },
});

const nodeImports = {
  selector: `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)[source.value=/^(node:.*|${builtinModules.filter((name) => !name.includes("/")).join("|")})$/]`,
  message: PORTABLE,
};
const powers = { selector: "[operator='**'], [operator='**=']", message: SAME_BYTES };

export default defineConfig(
  {
    ignores: [
      "dist",
      "build",
      "test/release/[0-9]*",
      "src/wasm/{*.binary,boundary}.ts",
      "src/run/worker-script.ts",
    ],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.{js,mjs,cjs}"], languageOptions: { globals: globals.node } },
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  // AssemblyScript has 64-bit integer literals, and constants are written with the digits of their source.
  { files: ["assembly/**", "test/**"], rules: { "no-loss-of-precision": "off" } },
  Object.entries(LAYERS).map(([layer, allowed]) => layerRule(layer, allowed)),
  appRule("src/app/*", "\\.\\./"),
  appRule("src/app/*/*", "\\.\\./\\.\\./"),
  {
    files: ["src/**"],
    ignores: ["src/cli/**", "src/app/views/**"],
    rules: {
      "no-restricted-syntax": ["error", powers],
      "no-restricted-properties": [
        "error",
        ...INEXACT.map((property) => ({ object: "Math", property, message: SAME_BYTES })),
        { object: "Math", property: "random", message: "Draw from the job's seeded streams." },
      ],
    },
  },
  {
    files: ["src/**"],
    ignores: NODE_ONLY,
    rules: {
      "no-restricted-syntax": ["error", powers, nodeImports],
      "no-restricted-globals": [
        "error",
        ...["process", "Buffer"].map((name) => ({ name, message: PORTABLE })),
      ],
    },
  },
);
