// Makes commands of the exported functions of code that was not written for mytool: a file, or a package's declarations.
import { basename, dirname } from "node:path";
import { toKebabCase } from "../../spec/names.js";
import type { CommandSpec } from "../../spec/types.js";
import { chooseOverload } from "./choose-overload.js";
import { Diagnostics } from "./diagnostics.js";
import { NO_DOC, readDoc, type Doc } from "./doc-comment.js";
import { findModule, followAlias, isTypeOnly } from "./exports.js";
import { readCommand, type PackageContext } from "./read-command.js";
import type { Scope } from "./scope.js";
import { describeFault } from "./type-faults.js";
import { ts } from "./typescript.js";

export interface SkippedFunction {
  /** The name that its command would have. */
  readonly id: string;
  /** A sentence. */
  readonly reason: string;
}

interface ExportedFunction {
  readonly exportName: string;
  readonly symbol: ts.Symbol;
  readonly type: ts.Type;
  /** A property of the default export, such as `slugify.extend`. */
  readonly isMember: boolean;
}

/** A default export with more functions on it than this is a toolkit, as lodash's `_` is, and not the package's purpose. */
const MAX_MEMBERS_OF_MAIN = 5;

export function readExports(
  scope: Scope,
  file: ts.SourceFile,
  context: PackageContext,
): { commands: CommandSpec[]; skipped: SkippedFunction[] } {
  const functions = listFunctions(scope.checker, file);
  const others = functions.filter(
    ({ exportName, type }) => exportName !== "default" && type.getCallSignatures().length > 0,
  );
  const hasMain = others.length <= MAX_MEMBERS_OF_MAIN && others.every(({ isMember }) => isMember);
  const commands = new Map<string, CommandSpec>();
  const skipped: SkippedFunction[] = [];
  for (const exported of functions) {
    const isDefault = exported.exportName === "default";
    const name = isDefault ? nameDefaultExport(exported.symbol, file) : exported.exportName;
    const id = toKebabCase(name);
    if (commands.has(id)) continue;
    const read = readFunction(scope, file, exported, name, context);
    if (typeof read === "string") skipped.push({ id: id || name, reason: `${name} cannot be a command. ${read}` });
    else commands.set(id, { ...read, main: (isDefault && hasMain) || undefined });
  }
  return { commands: [...commands.values()], skipped: skipped.filter(({ id }) => !commands.has(id)) };
}

/** @returns The command, or why there is none. */
function readFunction(
  scope: Scope,
  file: ts.SourceFile,
  { exportName, symbol, type }: ExportedFunction,
  name: string,
  context: PackageContext,
): CommandSpec | string {
  const signatures = type.getCallSignatures();
  if (signatures.length === 0) return "It is a class. Call it from a function of your own.";
  const holders = [...signatures.flatMap(({ declaration }) => declaration ?? []), ...(symbol.declarations ?? [])];
  const outcomes = signatures.map((signature) => {
    const diagnostics = new Diagnostics();
    const nameNode = symbol.valueDeclaration ?? file;
    const doc = findDoc([...(signature.declaration ? [signature.declaration] : []), ...holders]);
    const found = { file, nameNode, name, topic: [], signature, doc, options: undefined, target: { exportName } };
    const { spec, faults } = readCommand({ ...scope, diagnostics, isLenient: true }, found, context);
    const [fault] = faults;
    return fault
      ? describeFault(scope.checker, fault)
      : (diagnostics.all.find(({ severity }) => severity === "error")?.cause ?? spec);
  });
  return chooseOverload(outcomes.filter((outcome) => typeof outcome !== "string")) ?? outcomes[0] ?? "";
}

/** The first comment that describes the function. That of a variable or an assignment stands before its statement. */
function findDoc(declarations: readonly ts.Node[]): Doc {
  const docs = declarations.map((node) => {
    const isInStatement =
      ts.isVariableDeclaration(node) || ts.isPropertyAccessExpression(node) || ts.isExpression(node);
    return readDoc(
      (isInStatement && ts.findAncestor(node, (each) => ts.isStatement(each) || ts.isObjectLiteralElement(each))) ||
        node,
    );
  });
  const isDescribed = ({ description, tags }: Doc): boolean =>
    description !== "" || tags.some(({ name }) => name === "note");
  return docs.find(isDescribed) ?? docs.find((doc) => doc !== NO_DOC) ?? NO_DOC;
}

/** Named exports come first, and private ones last, since the first of two that give one name gets it. */
function listFunctions(checker: ts.TypeChecker, file: ts.SourceFile): ExportedFunction[] {
  // An older package's types are one `declare module "name"` in a file that is no module itself.
  const ambient = file.statements.filter(ts.isModuleDeclaration).find(({ name }) => ts.isStringLiteral(name));
  const module = findModule(checker, file) ?? (ambient && checker.getSymbolAtLocation(ambient.name));
  if (module === undefined) return [];
  const describe = (exported: ts.Symbol, exportName: string, isMember: boolean): ExportedFunction[] => {
    const symbol = followAlias(checker, exported);
    if (!(symbol.flags & ts.SymbolFlags.Value) || isTypeOnly(exported) || /^(prototype|__)/.test(exportName)) return [];
    return [{ exportName, symbol, type: checker.getTypeOfSymbol(symbol), isMember }];
  };
  const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  const all = assigned
    ? describe(assigned, "default", false)
    : checker.getExportsOfModule(module).flatMap((each) => describe(each, each.name, false));
  const main = all.find(({ exportName }) => exportName === "default");
  const isHolder =
    main &&
    main.type.getConstructSignatures().length === 0 &&
    !checker.isArrayLikeType(main.type) &&
    main.type.flags & ts.TypeFlags.StructuredType;
  const members = isHolder
    ? checker.getPropertiesOfType(main.type).flatMap((each) => describe(each, each.name, true))
    : [];
  const rank = ({ exportName }: ExportedFunction): number =>
    exportName === "default" ? 1 : exportName.startsWith("_") ? 2 : 0;
  return [...all, ...members]
    .filter(({ type }) => type.getCallSignatures().length + type.getConstructSignatures().length > 0)
    .filter(
      ({ exportName }, index, functions) => functions.findIndex((other) => other.exportName === exportName) === index,
    )
    .sort((a, b) => rank(a) - rank(b));
}

/** The function's own name, or else that of its file, or of the folder of an index file. */
function nameDefaultExport(symbol: ts.Symbol, { fileName }: ts.SourceFile): string {
  const declared = ts.getNameOfDeclaration(symbol.valueDeclaration);
  if (declared && ts.isIdentifier(declared) && !/^(_*default|_+|exports)$/.test(declared.text)) return declared.text;
  const [stem = ""] = basename(fileName).split(".");
  return (stem === "index" ? basename(dirname(fileName)) : stem).replace(/[^\p{L}\d]+/gu, "-").replace(/^-?$/, "main");
}
