// Recognises mytool's decorators, and what a file exports.
import { ts } from "ts-morph";
import { resolveSymbol } from "./constants.js";
import type { Scope } from "./scope.js";

type AnnotationName = "command" | "topic";
/** Narrower than any call, so that the checker does not take a node that is not one for no call at all. */
type AnnotationCall = ts.CallExpression & { readonly expression: ts.Identifier | ts.PropertyAccessExpression };

/** The call in `@command(...)` or `@topic(...)` on a node. */
export function findDecorator(scope: Scope, node: ts.Node, name: AnnotationName): ts.CallExpression | undefined {
  const { checker, diagnostics } = scope;
  for (const { expression } of (ts.canHaveDecorators(node) && ts.getDecorators(node)) || []) {
    if (isAnnotationCall(checker, expression, name)) return expression;
    const callee = ts.isCallExpression(expression) ? expression.expression : expression;
    if (isOurs(checker, callee, name))
      diagnostics.error(expression, `@${name} must be called.`, `Write @${name}(${name === "topic" ? '"name"' : ""}).`);
    else if (callee.getText() === name && !resolveSymbol(checker, callee)?.declarations)
      diagnostics.error(expression, `@${name} is not imported.`, `Add: import { ${name} } from "mytool";`);
  }
  return undefined;
}

export function isAnnotationCall(checker: ts.TypeChecker, node: ts.Node, name: AnnotationName): node is AnnotationCall {
  return ts.isCallExpression(node) && isOurs(checker, node.expression, name);
}

/** Goes by where the name is declared, so a renamed or re-exported import counts, and another library's `command` does not. */
function isOurs(checker: ts.TypeChecker, node: ts.Node, name: AnnotationName): boolean {
  const symbol = resolveSymbol(checker, node);
  return (
    symbol?.name === name &&
    /\/api\/decorators(\.d)?\.ts$/.test(symbol.valueDeclaration?.getSourceFile().fileName ?? "")
  );
}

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
