// Reads what a module of kernels declares. docs/reference/architecture.md has the rules.
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { readText, root } from "../files.mjs";

const parse = (path) => ts.createSourceFile(path, readText(path), ts.ScriptTarget.Latest, true);
const nameOf = (node) => (node.name ?? node.declarationList?.declarations[0].name)?.getText();
const pathOf = (node) => node.getSourceFile().fileName;
const commentOf = (node) => node.jsDoc?.at(-1).getText() ?? "";
const isPublic = (node) =>
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

/** Every class, interface and enum in assembly/, by name. */
const types = new Map();
for (const name of readdirSync(`${root}/assembly`, { recursive: true }).sort()) {
  if (!name.endsWith(".ts")) continue;
  for (const node of parse(`assembly/${name.replaceAll("\\", "/")}`).statements) {
    if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isEnumDeclaration(node))
      types.set(nameOf(node), [...(types.get(nameOf(node)) ?? []), node]);
  }
}

function typeNamed(name, user) {
  const [node, second] = types.get(name) ?? [];
  if (!node) throw new Error(`${pathOf(user)}: ${name} cannot cross the boundary.`);
  if (second) throw new Error(`${name} is declared in both ${pathOf(node)} and ${pathOf(second)}.`);
  return node;
}

/** Inherited members come first. */
function membersOf(node) {
  const base = node.heritageClauses?.[0].types[0].getText();
  return [...(base ? membersOf(typeNamed(base, node)) : []), ...node.members];
}

const isRecord = (type) => types.get(type?.getText())?.some(ts.isInterfaceDeclaration);
const PLAIN_TYPES = ["f64", "i32", "bool", "string", "F64s", "I32s"];
const BARE_ANSWERS = ["f64", "F64s"];

/** A member of an interface, or a parameter. */
function fieldOf(node) {
  const [written, orNull] = node.type.getText().split(" | ");
  const type = written.replace(/\[\]$/, "");
  const named = PLAIN_TYPES.includes(type) ? undefined : describe(typeNamed(type, node));
  const isList = type !== written;
  if (isList && !named?.fields) throw new Error(`${pathOf(node)}: ${written} is no list of records.`);
  return { name: nameOf(node), comment: commentOf(node), type, named, isList, isOptional: orNull === "null" };
}

/** An interface or an enum. */
function describe(node) {
  const about = { name: nameOf(node), path: pathOf(node), comment: commentOf(node) };
  if (ts.isEnumDeclaration(node)) return { ...about, cases: node.members.map(nameOf) };
  if (!ts.isInterfaceDeclaration(node)) throw new Error(`${about.path}: ${about.name} must be an interface.`);
  const fields = membersOf(node).map(fieldOf);
  const base = node.heritageClauses && describe(typeNamed(node.heritageClauses[0].types[0].getText(), node));
  return { ...about, fields, base, isOneOf: about.comment.includes("@oneOf") };
}

const recordAt = (type) => describe(typeNamed(type.getText().split(" | ")[0], type));

/** The host names what it passes: the fields of the one record that a function takes, or else its parameters. */
function signatureOf(node) {
  const takesRecord = node.parameters.length === 1 && isRecord(node.parameters[0].type);
  const returns = node.type.getText();
  const bareOutput = BARE_ANSWERS.includes(returns) ? returns : undefined;
  return {
    name: nameOf(node),
    input: takesRecord ? recordAt(node.parameters[0].type) : undefined,
    parameters: takesRecord ? [] : node.parameters.map(fieldOf),
    output: bareOutput ? undefined : recordAt(node.type),
    bareOutput,
    mayFail: returns.endsWith(" | null"),
  };
}

/** A kernel's operations are its public methods that return a record. */
function kernelOf(node) {
  const setup = recordAt(membersOf(node).findLast(ts.isConstructorDeclaration).parameters[0].type);
  const methods = membersOf(node).filter(
    (member) => ts.isMethodDeclaration(member) && isPublic(member) && isRecord(member.type),
  );
  const operations = new Map(methods.map((method) => [nameOf(method), signatureOf(method)]));
  const className = nameOf(node);
  const name = className[0].toLowerCase() + className.slice(1);
  return { name, className, path: pathOf(node), setup, operations: [...operations.values()] };
}

/** What a file such as assembly/index.ts exports: functions are routines, classes are kernels, the rest is shared. */
export function declarationsOf(entry) {
  const found = { routines: [], kernels: [], enums: [], constants: [] };
  for (const { moduleSpecifier, exportClause } of parse(entry).statements) {
    const path = `${posix.join(posix.dirname(entry), moduleSpecifier.text)}.ts`;
    const { statements } = parse(path);
    for (const name of exportClause.elements.map(nameOf)) {
      const node = statements.find((statement) => nameOf(statement) === name);
      if (!node) throw new Error(`${entry}: ${path} declares no ${name}.`);
      if (ts.isFunctionDeclaration(node)) found.routines.push({ path, ...signatureOf(node) });
      else if (ts.isEnumDeclaration(node)) found.enums.push(describe(node));
      else if (ts.isClassDeclaration(node)) found.kernels.push(kernelOf(node));
      else {
        const value = node.declarationList.declarations[0].initializer.getText();
        found.constants.push({ name, comment: commentOf(node), value });
      }
    }
  }
  return found;
}

/** These interfaces, and every interface and enum that they extend or their fields name, each once. */
export function withNested(records) {
  const all = new Map();
  const add = (type) => {
    if (!type) return;
    all.set(type.name, type);
    add(type.base);
    for (const field of type.fields ?? []) add(field.named);
  };
  records.forEach(add);
  return [...all.values()];
}

const signaturesOf = ({ routines, kernels }) => [
  ...routines,
  ...kernels.flatMap(({ operations }) => operations),
];

export const inputsOf = (module) =>
  withNested([
    ...signaturesOf(module).flatMap(({ input, parameters }) => [
      input,
      ...parameters.map(({ named }) => named),
    ]),
    ...module.kernels.map(({ setup }) => setup),
  ]);

export const outputsOf = (module) => withNested(signaturesOf(module).map(({ output }) => output));
