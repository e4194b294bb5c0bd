// What a file exports, and how the built program reaches a value of the author's.
import { relative, sep } from "node:path";
import type { ExportSpec } from "../../spec/types.js";
import { resolveSymbol } from "./constants.js";
import type { Scope } from "./scope.js";
import { ts } from "./typescript.js";

/** The name of each declaration that a file exports, its own or another file's. */
export function listExports(checker: ts.TypeChecker, file: ts.SourceFile): Map<ts.Declaration, string> {
  const module = findModule(checker, file);
  const assigned = module?.exports?.get(ts.InternalSymbolName.ExportEquals);
  const whole = assigned && followAlias(checker, assigned);
  // In CommonJS, `module.exports = { greet }` exports the properties of an object.
  const isObject = whole && !(whole.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Class));
  const exported = [
    ...(module ? checker.getExportsOfModule(module) : []),
    ...(isObject ? checker.getTypeOfSymbol(whole).getProperties() : []),
  ];
  const names = new Map<ts.Declaration, string>(whole?.declarations?.map((declaration) => [declaration, "default"]));
  for (const symbol of exported.filter((each) => !isTypeOnly(each)))
    for (const declaration of followAlias(checker, symbol).declarations ?? []) names.set(declaration, symbol.name);
  return names;
}

/** `export type { Db }` gives a class no name at run time. */
export function isTypeOnly(exported: ts.Symbol): boolean {
  return exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration) ?? false;
}

export function findModule(checker: ts.TypeChecker, file: ts.SourceFile): ts.Symbol | undefined {
  // The public method knows only ES modules. The binder gives a CommonJS file a symbol too.
  return checker.getSymbolAtLocation(file) ?? (file as { symbol?: ts.Symbol }).symbol;
}

/** What an export stands for, through re-exports and the properties of `{ greet, hello: greet }`. */
export function followAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  if (symbol.flags & ts.SymbolFlags.Alias) return checker.getAliasedSymbol(symbol);
  const { valueDeclaration: node } = symbol;
  const value = node && ts.isPropertyAssignment(node) ? node.initializer : node;
  return (
    (value && (ts.isIdentifier(value) || ts.isShorthandPropertyAssignment(value)) && resolveSymbol(checker, value)) ||
    symbol
  );
}

/** A file's path from the project's folder, with forward slashes. */
export function nameSource({ root }: Scope, file: ts.SourceFile): string {
  return relative(root, file.fileName).replaceAll(sep, "/");
}

/** @param members - The properties that lead from the declared value to the one that is meant. */
export function exportDeclaration(
  scope: Scope,
  declaration: ts.VariableDeclaration | ts.ClassDeclaration,
  members: readonly string[] = [],
): ExportSpec {
  const file = declaration.getSourceFile();
  const exportName = members.length === 0 ? listExports(scope.checker, file).get(declaration) : undefined;
  if (exportName !== undefined) return { source: nameSource(scope, file), exportName };
  return exportExpression(scope, file, [declaration.name?.getText() ?? "", ...members]);
}

/** Asks the build to export `a.b.c` from a file whose top level can see `a`. */
export function exportExpression(scope: Scope, file: ts.SourceFile, names: readonly string[]): ExportSpec {
  const [first = "", ...members] = names;
  return { source: nameSource(scope, file), exportName: nameExport(names), local: first + formatMembers(members) };
}

/** Asks the build to export a package's value from a file that imports the package, if only for its types. */
export function exportFromImport(
  scope: Scope,
  file: ts.SourceFile,
  symbol: ts.Symbol,
  members: readonly string[],
): ExportSpec | undefined {
  const { checker } = scope;
  if (file.isDeclarationFile) return undefined;
  for (const { moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
    const module = checker.getSymbolAtLocation(moduleSpecifier);
    const exported = module && checker.tryGetMemberInModuleExports(symbol.name, module);
    if (!exported || isTypeOnly(exported) || followAlias(checker, exported) !== symbol) continue;
    const [from, names] = [(moduleSpecifier as ts.StringLiteral).text, [exported.name, ...members]];
    return { ...exportExpression(scope, file, names), exportName: nameExport(["", from, ...names]), from };
  }
  return undefined;
}

function nameExport(names: readonly string[]): string {
  const escape = (name: string): string => name.replace(/\W/g, (character) => `$${character.charCodeAt(0)}_`);
  return `__mytool_${names.map(escape).join("$")}`;
}

function formatMembers(names: readonly string[]): string {
  return names.map((name) => (/^[a-z_$][\w$]*$/i.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`)).join("");
}
