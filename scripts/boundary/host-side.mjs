// The TypeScript types of all that crosses the boundary, and the constants that both sides need.
import { inputsOf, outputsOf, withNested } from "./declarations.mjs";

const TYPES = { f64: "number", i32: "number", bool: "boolean", F64s: "Float64Array", I32s: "Int32Array" };

/** An optional field keeps its key, so that to misspell it is to leave a key out, which no spread can hide. */
const field = ({ name, comment, type, isList, isOptional }) =>
  `  ${comment}\n  ${name}: ${TYPES[type] ?? type}${isList ? "[]" : ""}${isOptional ? " | undefined" : ""};\n`;

function declaration({ name, comment, cases, fields, isOneOf }) {
  if (cases) {
    const values = cases.map((key, value) => `${key}: ${value}`).join(", ");
    return `${comment}\nexport const ${name} = { ${values} } as const;\nexport type ${name} = (typeof ${name})[keyof typeof ${name}];`;
  }
  const choice = (one) =>
    fields.map((other) =>
      other === one ? field({ ...one, isOptional: false }) : `  ${other.name}?: undefined;\n`,
    );
  const choices = isOneOf ? fields.map(choice) : [fields.map(field)];
  return `${comment}\nexport type ${name} = ${choices.map((lines) => `{\n${lines.join("")}}`).join(" | ")};`;
}

function signature({ name, input, parameters, output, bareOutput, mayFail }) {
  const named = parameters.length > 0 ? `{\n${parameters.map(field).join("")}}` : "Record<string, never>";
  const answer = `${output?.name ?? TYPES[bareOutput]}${mayFail ? " | undefined" : ""}`;
  return `${name}: { input: ${input?.name ?? named}; output: ${answer} };`;
}

const routineTable = (name, { routines }) =>
  `export interface ${name} {\n${routines.map((routine) => `  ${signature(routine)}\n`).join("")}}`;

export function hostSide({ kernels: core, extras }) {
  const modules = [core, extras];
  const kernels = modules.flatMap((module) => module.kernels);
  const types = withNested(
    modules.flatMap((module) => [...inputsOf(module), ...outputsOf(module), ...module.enums]),
  );
  const constants = modules.flatMap((module) => module.constants);
  const kernelTypes = kernels.map(
    ({ name, setup, operations }) =>
      `  ${name}: { setup: ${setup.name}; operations: { ${operations.map(signature).join(" ")} } };\n`,
  );
  const operations = Object.fromEntries(
    kernels.map(({ name, operations }) => [name, operations.map(({ name }) => name)]),
  );
  const parts = [
    ...constants.map(({ name, comment, value }) => `${comment}\nexport const ${name} = ${value};`),
    ...types.map(declaration),
    routineTable("Routines", core),
    routineTable("ExtraRoutines", extras),
    `export interface Kernels {\n${kernelTypes.join("")}}`,
    `export const OPERATIONS: Record<keyof Kernels, string[]> = ${JSON.stringify(operations)};`,
  ];
  return `${parts.join("\n\n").replace(/^ +\n/gm, "")}\n`;
}
