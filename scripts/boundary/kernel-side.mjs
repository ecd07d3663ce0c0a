// The AssemblyScript that a module is compiled from: it turns messages into typed records, and dispatches by name.
import { inputsOf, outputsOf } from "./declarations.mjs";

/** The methods of `Message` for each type of field. */
const READERS = {
  f64: "number",
  i32: "integer",
  bool: "flag",
  F64s: "doubles",
  I32s: "integers",
  string: "text",
};
const WRITERS = { f64: "withNumber", i32: "withNumber", F64s: "withDoubles", I32s: "withIntegers" };

function read({ name, type, named, isList, isOptional }) {
  if (isList) return `message.list("${name}").map<${type}>((entry: Message) => read${type}(entry))`;
  const value = named?.fields
    ? `read${type}(message.record("${name}"))`
    : `message.${named ? "integer" : READERS[type]}("${name}")`;
  return isOptional ? `message.has("${name}") ? ${value} : null` : value;
}

function reader({ name, fields }) {
  const entries = fields.map((field) => `    ${field.name}: ${read(field)},\n`);
  return `function read${name}(message: Message): ${name} {\n  return {\n${entries.join("")}  };\n}`;
}

function writer({ name: record, path, fields }) {
  const lines = fields.map(({ name, type, isOptional }) => {
    if (!WRITERS[type])
      throw new Error(`${path}: ${record}.${name} is in an answer, so it must be a number or an array.`);
    const write = `message.${WRITERS[type]}("${name}", record.${name}${isOptional ? "!" : ""});`;
    return `  ${isOptional ? `if (record.${name}) ` : ""}${write}\n`;
  });
  return `function write${record}(record: ${record} | null): Message {\n  const message = new Message();\n  if (!record) return message.withNumber("$none", 1);\n${lines.join("")}  return message;\n}`;
}

function branch(callee, { name, input, parameters, output, bareOutput }) {
  const answer = `${callee}${name}(${input ? `read${input.name}(message)` : parameters.map(read).join(", ")})`;
  const written = output
    ? `write${output.name}(${answer})`
    : `new Message().${WRITERS[bareOutput]}("$value", ${answer})`;
  return `if (name == "${name}") return ${written};`;
}

const adapter = ({ className, operations }) => `class Prepared${className} extends Kernel {
  constructor(private kernel: ${className}) {
    super();
  }

  run(message: Message): Message {
    const name = message.text("$operation");
    ${operations.map((operation) => branch("this.kernel.", operation)).join("\n    ")}
    throw new Error("no operation named " + name);
  }
}`;

const preparation = ({ name, className, setup }) =>
  `if (name == "${name}") return new Prepared${className}(new ${className}(read${setup.name}(message)));`;

/** The text of a file in build/. */
export function kernelSide(module) {
  const { routines, kernels } = module;
  const [inputs, outputs] = [inputsOf(module), outputsOf(module)].map((types) =>
    types.filter(({ fields }) => fields),
  );
  const imports = [...routines, ...kernels, ...inputs, ...outputs].map(
    ({ name, className, path }) => `import { ${className ?? name} } from "../${path.replace(/\.ts$/, "")}";`,
  );
  return `import { Kernel, Message } from "../assembly/bridge/message";
${[...new Set(imports)].join("\n")}

export * from "../assembly/bridge/exports";

export function call(name: string, message: Message): Message {
  ${routines.map((routine) => branch("", routine)).join("\n  ")}
  throw new Error("no routine named " + name);
}

export function prepare(name: string, message: Message): Kernel {
  ${kernels.map(preparation).join("\n  ")}
  throw new Error("no kernel named " + name);
}

${[...kernels.map(adapter), ...inputs.map(reader), ...outputs.map(writer)].join("\n\n")}
`;
}
