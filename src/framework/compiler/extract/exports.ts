// What a file exports, and how the built program reaches a value of the author's.
import { relative, sep } from "node:path";
import { ts } from "ts-morph";
import type { ExportSpec } from "../../spec/types.js";
import type { Scope } from "./scope.js";

/** The name of each declaration that a file exports, its own or another file's. */
export function listExports(checker: ts.TypeChecker, file: ts.SourceFile): Map<ts.Declaration, string> {
  const module = checker.getSymbolAtLocation(file);
  const names = new Map<ts.Declaration, string>();
  for (const exported of module ? checker.getExportsOfModule(module) : []) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    for (const declaration of symbol.declarations ?? []) names.set(declaration, exported.name);
  }
  return names;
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
  return { source: nameSource(scope, file), exportName: `__mytool_${names.join("$")}`, local: names.join(".") };
}
