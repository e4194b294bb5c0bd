// Recognises mytool's decorators.
import { markerOf } from "./classify-type.js";
import { resolveSymbol } from "./constants.js";
import { findTag, readDoc } from "./doc-comment.js";
import type { Scope } from "./scope.js";
import { ts } from "./typescript.js";

type AnnotationName = "command" | "topic" | "shared" | "around";
/** Narrower than any call, so that the checker does not take a node that is not one for no call at all. */
type AnnotationCall = ts.CallExpression & { readonly expression: ts.Identifier | ts.PropertyAccessExpression };

/** The call in a decorator such as `@command(...)` on a node. */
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

/** A decorator's argument, or undefined where a node has neither the decorator nor the doc tag of that name. */
export function findAnnotation(
  scope: Scope,
  node: ts.Node,
  name: "shared" | "around",
): { readonly argument: ts.Expression | undefined } | undefined {
  const decorator = findDecorator(scope, node, name);
  if (decorator) return { argument: decorator.arguments[0] };
  const comments = node.getSourceFile().text.slice(node.pos, node.getStart());
  return comments.includes(`@${name}`) && findTag(readDoc(node), name) ? { argument: undefined } : undefined;
}

/** Goes by a marker in the type, so a renamed or re-exported import counts, and another library's `command` does not. */
function isOurs(checker: ts.TypeChecker, node: ts.Node, name: AnnotationName): boolean {
  const symbol = resolveSymbol(checker, node);
  if (symbol?.name !== name || !(symbol.flags & ts.SymbolFlags.Function)) return false;
  const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures();
  return signature !== undefined && markerOf(checker, signature.getReturnType()) === name;
}
