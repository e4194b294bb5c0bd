// Works out constants from source. The build never runs an author's code.
import { isIterable } from "../../util/cells.js";
import { ts } from "./typescript.js";

export const NOT_CONSTANT = Symbol("not constant");

const MAX_DEPTH = 32;
const MUTATORS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|add|delete|clear|set\w*)$/;
const NAMED_NUMBERS = new Map([
  ["Infinity", Infinity],
  ["Number.POSITIVE_INFINITY", Infinity],
  ["Number.NEGATIVE_INFINITY", -Infinity],
  ["Number.MAX_SAFE_INTEGER", Number.MAX_SAFE_INTEGER],
  ["Number.MIN_SAFE_INTEGER", Number.MIN_SAFE_INTEGER],
  ["Number.EPSILON", Number.EPSILON],
  ["Math.PI", Math.PI],
]);
const ARITHMETIC: Partial<Record<ts.SyntaxKind, (a: number, b: number) => number>> = {
  [ts.SyntaxKind.PlusToken]: (a, b) => a + b,
  [ts.SyntaxKind.MinusToken]: (a, b) => a - b,
  [ts.SyntaxKind.AsteriskToken]: (a, b) => a * b,
  [ts.SyntaxKind.SlashToken]: (a, b) => a / b,
  [ts.SyntaxKind.AsteriskAsteriskToken]: (a, b) => a ** b,
  [ts.SyntaxKind.LessThanLessThanToken]: (a, b) => a << b,
};

/** The symbol behind a name, through imports. */
export function resolveSymbol(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node)
    ? checker.getShorthandAssignmentValueSymbol(node)
    : checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export class Constants {
  constructor(private readonly checker: ts.TypeChecker) {}

  /** The members of an object literal, through constants and spreads. Undefined when the node is no such thing. */
  entriesOf(start: ts.Node, depth = 0): Map<string, ts.Node> | undefined {
    const node = this.follow(start, depth);
    if (!ts.isObjectLiteralExpression(node) || depth > MAX_DEPTH) return undefined;
    const entries = new Map<string, ts.Node>();
    for (const member of node.properties) {
      if (ts.isSpreadAssignment(member)) {
        const spread = this.entriesOf(member.expression, depth + 1);
        if (spread === undefined) return undefined;
        for (const [key, value] of spread) entries.set(key, value);
      } else {
        const key = ts.isComputedPropertyName(member.name)
          ? this.evaluate(member.name.expression, depth + 1)
          : member.name.text;
        if (typeof key !== "string" && typeof key !== "number") return undefined;
        entries.set(String(key), ts.isPropertyAssignment(member) ? member.initializer : member);
      }
    }
    return entries;
  }

  evaluate(start: ts.Node, depth = 0): unknown {
    if (depth > MAX_DEPTH) return NOT_CONSTANT;
    const node = this.follow(start, depth);
    const all = (nodes: readonly ts.Node[]): unknown[] | undefined => {
      const values = nodes.flatMap((item) => {
        if (!ts.isSpreadElement(item)) return [this.evaluate(item, depth + 1)];
        const spread = this.evaluate(item.expression, depth + 1);
        return typeof spread === "string" || isIterable(spread) ? [...spread] : [NOT_CONSTANT];
      });
      return values.includes(NOT_CONSTANT) ? undefined : values;
    };
    if (ts.isEnumMember(node)) return this.checker.getConstantValue(node) ?? NOT_CONSTANT;
    if (ts.isArrayLiteralExpression(node)) return all(node.elements) ?? NOT_CONSTANT;
    if (ts.isNewExpression(node)) return construct(node.expression.getText(), all(node.arguments ?? []));
    if (ts.isTemplateExpression(node)) {
      const values = all(node.templateSpans.map(({ expression }) => expression));
      return values
        ? node.head.text + node.templateSpans.map(({ literal }, index) => String(values[index]) + literal.text).join("")
        : NOT_CONSTANT;
    }
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
      const value = this.evaluate(node.operand, depth + 1);
      return typeof value === "number" || typeof value === "bigint" ? -value : NOT_CONSTANT;
    }
    if (ts.isBinaryExpression(node)) {
      const [left, right] = all([node.left, node.right]) ?? [];
      if (typeof left === "string" && typeof right === "string" && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
        return left + right;
      return (
        (typeof left === "number" && typeof right === "number"
          ? ARITHMETIC[node.operatorToken.kind]?.(left, right)
          : undefined) ?? NOT_CONSTANT
      );
    }
    const entries = this.entriesOf(node, depth + 1);
    const values = entries && all([...entries.values()]);
    return entries && values
      ? Object.fromEntries([...entries.keys()].map((key, index) => [key, values[index]]))
      : readLiteral(node);
  }

  /** Goes through parentheses, assertions, `const` names and their members, to where the value is written. */
  follow(node: ts.Node, depth = 0): ts.Node {
    if (depth > MAX_DEPTH) return node;
    if (
      ts.isParenthesizedExpression(node) ||
      ts.isAssertionExpression(node) ||
      ts.isSatisfiesExpression(node) ||
      ts.isNonNullExpression(node)
    ) {
      return this.follow(node.expression, depth + 1);
    }
    if (ts.isCallExpression(node) && node.expression.getText() === "Object.freeze" && node.arguments[0])
      return this.follow(node.arguments[0], depth + 1);
    if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node) && !ts.isShorthandPropertyAssignment(node))
      return node;

    const declaration = resolveSymbol(this.checker, node)?.valueDeclaration;
    if (declaration && ts.isEnumMember(declaration)) return declaration;
    const isConst =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const &&
      !isChangedLater(declaration);
    const isReadonlyField =
      declaration &&
      ts.isPropertyDeclaration(declaration) &&
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly &&
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static;
    const member = ts.isPropertyAccessExpression(node)
      ? this.entriesOf(node.expression, depth + 1)?.get(node.name.text)
      : undefined;
    const next = isConst || isReadonlyField ? declaration.initializer : member;
    return next ? this.follow(next, depth + 1) : node;
  }
}

/** Whether the top level of its file changes what a `const` holds, as in `if (process.env.CI) DEFAULTS.retries = 5`. */
function isChangedLater(declaration: ts.VariableDeclaration): boolean {
  const isPart = (node: ts.Node | undefined): boolean =>
    node !== undefined &&
    (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
      ? isPart(node.expression)
      : ts.isIdentifier(node) && node.text === declaration.name.getText());
  const changes = (node: ts.Node): boolean => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return false;
    const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : ts.SyntaxKind.Unknown;
    const isAssignment = operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment;
    if (ts.isBinaryExpression(node) && isAssignment && isPart(node.left)) return true;
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      const { name, expression } = node.expression;
      if (name.text === "assign" ? isPart(node.arguments[0]) : MUTATORS.test(name.text) && isPart(expression))
        return true;
    }
    return ts.forEachChild(node, changes) ?? false;
  };
  return changes(declaration.getSourceFile());
}

function readLiteral(node: ts.Node): unknown {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBigIntLiteral(node)) return BigInt(node.text.slice(0, -1));
  if (ts.isRegularExpressionLiteral(node)) {
    const slash = node.text.lastIndexOf("/");
    return construct("RegExp", [node.text.slice(1, slash), node.text.slice(slash + 1)]);
  }
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return node.kind === ts.SyntaxKind.TrueKeyword;
  return NAMED_NUMBERS.get(node.getText()) ?? NOT_CONSTANT;
}

function construct(name: string, args: readonly unknown[] | undefined): unknown {
  if (args === undefined) return NOT_CONSTANT;
  const [first, second] = args;
  try {
    if (name === "Set") return new Set(first as unknown[] | undefined);
    if (name === "Map") return new Map(first as [unknown, unknown][] | undefined);
    if (name === "RegExp") return new RegExp(first as string, second as string | undefined);
    if (name === "URL") return new URL(first as string, second as string | undefined);
    // Any other date depends on the machine's clock or time zone.
    const isFixedDate =
      typeof first === "number" ||
      (typeof first === "string" && /^\d{4}-\d\d-\d\d(T.*(Z|[+-]\d\d:\d\d))?$/.test(first));
    return name === "Date" && args.length === 1 && isFixedDate ? new Date(new Date(first).toISOString()) : NOT_CONSTANT;
  } catch {
    return NOT_CONSTANT;
  }
}
