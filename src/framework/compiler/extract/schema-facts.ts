// Reads the description, default and bounds that the source of a Zod, Valibot or ArkType schema states. They are only
// shown, since the schema itself does the checking, so whatever is not understood here is passed over.
import type { Constraints } from "../../spec/types.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import type { Scope } from "./scope.js";
import { ts } from "./typescript.js";

/** `minimum` and the other bounds of a number stand for those of a length too, as `min` does in Zod. */
export interface SchemaFacts extends Constraints {
  readonly description?: string;
  /** It may be `NOT_CONSTANT`. */
  readonly default?: unknown;
  readonly isInteger?: boolean;
  /** The value has been transformed, so later bounds are not those of what the user gives. */
  readonly isTransformed?: boolean;
}

type Reader = (argument: unknown) => SchemaFacts;

const bound =
  (...names: (keyof Constraints)[]): Reader =>
  (value) =>
    typeof value === "number" && Number.isFinite(value) ? Object.fromEntries(names.map((name) => [name, value])) : {};
const describe: Reader = (value) => {
  const description = isPlainObject(value) ? value.description : value;
  return typeof description === "string" ? { description } : {};
};

function byName(groups: readonly [names: string, Reader][]): ReadonlyMap<string, Reader> {
  return new Map(groups.flatMap(([names, read]) => names.split(" ").map((name) => [name, read] as const)));
}

const CHECKS = byName([
  ["min gte minimum minValue atLeast", bound("minimum")],
  ["max lte maximum maxValue atMost", bound("maximum")],
  ["gt gtValue moreThan", bound("exclusiveMinimum")],
  ["lt ltValue lessThan", bound("exclusiveMaximum")],
  ["minLength atLeastLength", bound("minLength")],
  ["maxLength atMostLength", bound("maxLength")],
  ["length exactlyLength", bound("minLength", "maxLength")],
  ["nonempty nonEmpty", () => ({ minLength: 1 })],
  ["positive", () => ({ exclusiveMinimum: 0 })],
  ["negative", () => ({ exclusiveMaximum: 0 })],
  ["nonnegative", () => ({ minimum: 0 })],
  ["nonpositive", () => ({ maximum: 0 })],
  ["int int32 uint32 integer safeInteger", () => ({ isInteger: true })],
  ["regex matching", (value) => (value instanceof RegExp && /^u?$/.test(value.flags) ? { pattern: value.source } : {})],
  ["transform rawTransform pipe to toNumber toDate parseJson or", () => ({ isTransformed: true })],
]);
const NOTES = byName([
  ["describe description meta metadata configure @", describe],
  ["default prefault =", (value) => ({ default: value })],
]);
/** Functions whose first argument is the schema, and whose second is its default. */
const DEFAULTING_WRAPPER = /^(optional|exactOptional|nullish|undefinedable|_default|prefault)(Async)?$/;
const WRAPPER = /^(nullable|readonly|catch|fallback|type)(Async)?$/;
const MAX_DEPTH = 64;

export function readSchemaFacts(
  scope: Scope,
  start: ts.Node | undefined,
  facts: SchemaFacts = {},
  depth = 0,
): SchemaFacts {
  if (start === undefined || depth > MAX_DEPTH) return facts;
  const { constants, checker } = scope;
  const node = followValue(scope, start);
  const read = (inner: ts.Node | undefined, known = facts): SchemaFacts =>
    readSchemaFacts(scope, inner, known, depth + 1);
  const apply = (known: SchemaFacts, name: unknown, argument: ts.Node | undefined): SchemaFacts => {
    const reader = NOTES.get(String(name)) ?? (known.isTransformed ? undefined : CHECKS.get(String(name)));
    return { ...known, ...reader?.(argument && constants.evaluate(argument)) };
  };
  const readAll = (nodes: readonly ts.Node[], first: SchemaFacts): SchemaFacts =>
    nodes.reduce((known, each) => read(each, known), first);
  const readTuple = ([first, operator, operand]: readonly ts.Node[]): SchemaFacts =>
    apply(read(first), operator && constants.evaluate(operator), operand);

  if (ts.isStringLiteralLike(node)) return { ...facts, ...readArkDefinition(node.text) };
  if (ts.isArrayLiteralExpression(node)) return readTuple(node.elements);
  if (ts.isPropertyAccessExpression(node)) return node.name.text === "integer" ? { ...facts, isInteger: true } : facts;
  if (!ts.isCallExpression(node)) return facts;
  const { expression: callee, arguments: args } = node;
  const name = ts.isPropertyAccessExpression(callee) ? callee.name.text : callee.getText();
  const isMethod =
    ts.isPropertyAccessExpression(callee) && checker.getTypeAtLocation(callee.expression).getProperty("~standard");
  if (isMethod)
    return name === "check" ? readAll(args, read(callee.expression)) : apply(read(callee.expression), name, args[0]);
  if (name === "pipe" || name === "pipeAsync") return readAll(args, facts);
  if (DEFAULTING_WRAPPER.test(name)) return apply(read(args[0]), "default", args[1]);
  if (WRAPPER.test(name)) return name === "type" ? readTuple(args) : read(args[0]);
  return apply(facts, name, args[0]);
}

function followValue({ constants }: Scope, node: ts.Node): ts.Node {
  const hasValue = ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node);
  return constants.follow((hasValue && node.initializer) || node);
}

/** ArkType's strings, such as `1 <= number.integer < 100 = 5` or `/^a/`. */
function readArkDefinition(definition: string): SchemaFacts {
  const [, type = definition, literal] = /^(.*?)\s=\s+(.+)$/.exec(definition) ?? [];
  const text = literal && /^(["'])(.*)\1$/.exec(literal)?.[2];
  const value = text ?? (literal === "true" || literal === "false" ? literal === "true" : Number(literal));
  const facts = Number.isNaN(value) ? {} : { default: value };
  if (/^\/.*\/$/.test(type)) return { ...facts, pattern: type.slice(1, -1) };
  const [, low, opens, keyword, closes, high] =
    /^(?:(-?[\d.]+)\s*(<=?)\s*)?(number(?:\.integer)?|string(?:\.(?!.*parse)\w+)*)(?:\s*([<>]=?)\s*(-?[\d.]+))?\??$/.exec(
      type,
    ) ?? [];
  const names = { "<": "exclusiveMaximum", "<=": "maximum", ">": "exclusiveMinimum", ">=": "minimum" };
  const toBound = (operator: string | undefined, limit: string | undefined): SchemaFacts =>
    operator ? { [names[operator as keyof typeof names]]: Number(limit) } : {};
  const isInteger = keyword === "number.integer";
  return { ...facts, ...toBound(opens?.replace("<", ">"), low), ...toBound(closes, high), isInteger };
}

/** The bounds that apply to a number, or to a string. */
export function pickSchemaConstraints(facts: SchemaFacts, held: "number" | "string" | undefined): Constraints {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, pattern } = facts;
  if (held !== "string") return held ? { minimum, maximum, exclusiveMinimum, exclusiveMaximum } : {};
  const minLength = facts.minLength ?? minimum ?? (exclusiveMinimum === undefined ? undefined : exclusiveMinimum + 1);
  const maxLength = facts.maxLength ?? maximum ?? (exclusiveMaximum === undefined ? undefined : exclusiveMaximum - 1);
  return { minLength, maxLength, pattern };
}

/** Where the schema of one property is written. The checker knows that, except for ArkType's keys such as `"name?"`. */
export function findFieldSchema(
  scope: Scope,
  parent: ts.Node | undefined,
  property: ts.Symbol | undefined,
): ts.Node | undefined {
  const declared = property?.declarations?.find(
    (each) => ts.isPropertyAssignment(each) || ts.isShorthandPropertyAssignment(each),
  );
  if (declared || parent === undefined || property === undefined) return declared;
  const search = (start: ts.Node, depth: number): ts.Node | undefined => {
    const node = followValue(scope, start);
    const entries = scope.constants.entriesOf(node);
    if (entries) return entries.get(property.name) ?? entries.get(`${property.name}?`);
    if (depth > MAX_DEPTH) return undefined;
    const inner = ts.isCallExpression(node)
      ? [...node.arguments, node.expression]
      : ts.isPropertyAccessExpression(node)
        ? [node.expression]
        : [];
    return inner.reduce<ts.Node | undefined>((found, each) => found ?? search(each, depth + 1), undefined);
  };
  return search(parent, 0);
}
