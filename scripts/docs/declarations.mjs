// Reads the package's types from the declarations that the compiler wrote.
import { join } from "node:path";
import ts from "typescript";
import { root } from "../files.mjs";

const FOLDER = join(root, "build/declarations");

const statementOf = (node) => ts.findAncestor(node, ({ parent }) => parent && ts.isSourceFile(parent));
const commentOf = (statement) => statement.jsDoc?.at(-1)?.getText() ?? "";
const isOurTopLevel = (node) =>
  node.getSourceFile().fileName.startsWith(FOLDER) &&
  (ts.isVariableDeclaration(node) || node === statementOf(node));
const statementsOf = (symbol) => (symbol.declarations ?? []).filter(isOurTopLevel).map(statementOf);

export class Declarations {
  #program;
  #checker;

  /** `entries` are paths within src/, without an ending. */
  constructor(entries) {
    const files = entries.map((entry) => join(FOLDER, `${entry}.d.ts`));
    this.#program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [] });
    this.#checker = this.#program.getTypeChecker();
  }

  exportsOf(entry) {
    const module = this.#checker.getSymbolAtLocation(
      this.#program.getSourceFile(join(FOLDER, `${entry}.d.ts`)),
    );
    return this.#checker.getExportsOfModule(module).map((alias) => {
      const symbol = this.#resolve(alias);
      return { name: alias.name, symbol, isType: Boolean(symbol.flags & ts.SymbolFlags.Type) };
    });
  }

  /** Each statement that declares a symbol, with its doc comment. A function has one for each overload. */
  textsOf(symbol) {
    const code = (statement) =>
      statement
        .getText()
        .replace(/^(export )?(declare )?/, "")
        .replace(/import\("[^"]*"\)\./g, "")
        .replace(/^ *(#private|private .*);\n/gm, "");
    return statementsOf(symbol).map((statement) => ({
      comment: commentOf(statement),
      code: this.#spelledOut(symbol) ?? code(statement),
    }));
  }

  /** The package's other symbols that a symbol's declaration names. */
  namedBy(symbol) {
    const found = new Set();
    const visit = (node) => {
      const other = ts.isIdentifier(node) && this.#checker.getSymbolAtLocation(node);
      if (other && statementsOf(this.#resolve(other)).length > 0) found.add(this.#resolve(other));
      ts.forEachChild(node, visit);
    };
    if (!this.#spelledOut(symbol)) statementsOf(symbol).forEach(visit);
    return found;
  }

  /** A choice among strings, which the source often derives from a table that means nothing to a reader. */
  #spelledOut(symbol) {
    if (!(symbol.flags & ts.SymbolFlags.TypeAlias)) return undefined;
    const { types } = this.#checker.getDeclaredTypeOfSymbol(symbol);
    if (!types?.every((type) => type.isStringLiteral())) return undefined;
    return `type ${symbol.name} = ${types
      .map(({ value }) => JSON.stringify(value))
      .sort()
      .join(" | ")};`;
  }

  #resolve(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
  }
}
