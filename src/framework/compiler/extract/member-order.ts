import { resolveSymbol } from "./constants.js";
import { ts } from "./typescript.js";

/**
 * Gives each member of a union its place in the source. The checker orders members by when it first met them anywhere
 * in the program, which an unrelated edit changes; the author's order decides which member parses first.
 *
 * @param root - The type as written, or the default that it is inferred from.
 */
export function rankMembers(checker: ts.TypeChecker, root: ts.Node | undefined): (member: ts.Type) => number {
  let ranks: Map<unknown, number> | undefined;
  return (member) => (ranks ??= collect(checker, root)).get(keyOf(checker, member)) ?? Number.MAX_SAFE_INTEGER;
}

function keyOf(checker: ts.TypeChecker, type: ts.Type): unknown {
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  return type.flags & ts.TypeFlags.BooleanLiteral ? type === checker.getTrueType() : type;
}

function collect(checker: ts.TypeChecker, root: ts.Node | undefined): Map<unknown, number> {
  const ranks = new Map<unknown, number>();
  const seen = new Set<ts.Node>();
  const note = (key: unknown): void => void (ranks.has(key) || ranks.set(key, ranks.size));
  const visit = (node: ts.Node | undefined): void => {
    if (node === undefined || seen.has(node) || seen.size > 5000) return;
    seen.add(node);
    if (ts.isStringLiteralLike(node)) return note(node.text);
    if (ts.isNumericLiteral(node)) return note(Number(node.text));
    if (ts.isPropertyAssignment(node) && ts.isIdentifier(node.name)) note(node.name.text);
    if (ts.isTypeReferenceNode(node) || ts.isTypeQueryNode(node)) {
      const declaration = resolveSymbol(checker, ts.isTypeQueryNode(node) ? node.exprName : node.typeName)
        ?.declarations?.[0];
      if (declaration && ts.isTypeAliasDeclaration(declaration)) visit(declaration.type);
      if (declaration && ts.isVariableDeclaration(declaration)) visit(declaration.initializer ?? declaration.type);
    }
    if (!ts.isLiteralTypeNode(node)) ts.forEachChild(node, visit);
    if (ts.isTypeNode(node) && ts.isUnionTypeNode(node.parent)) noteMembers(checker.getTypeFromTypeNode(node));
  };
  const noteMembers = (type: ts.Type): void =>
    (type.isUnion() ? type.types : [type]).forEach((member) => note(keyOf(checker, member)));
  visit(root);
  return ranks;
}
