// Puts the input of a Standard Schema in place of a value whose type is the schema's output.
import type { ArgumentSpec } from "../../spec/types.js";
import {
  allowsUndefined,
  builtInName,
  isDataObject,
  isOptionalProperty,
  listProperties,
  markerOf,
  splitUnion,
} from "./classify-type.js";
import { listPropertyDeclarations, type Declaration, type PropertyDeclaration } from "./declarations.js";
import { findBaseSchema, findItemSchema, findSchema, mentionsSchema } from "./find-schema.js";
import { findFieldSchema, readSchemaFacts } from "./schema-facts.js";
import type { Scope } from "./scope.js";
import { ts } from "./typescript.js";

type SchemaArgument = ArgumentSpec & { readonly kind: "schema" };

/** As deep as objects become flags. */
const MAX_DEPTH = 5;

interface AppliedSchema {
  /** What the user gives. */
  readonly value: Declaration;
  /** Makes the argument that passes it through the schema. */
  wrap(value: ArgumentSpec): ArgumentSpec;
}

export function applySchema(scope: Scope, declaration: Declaration): AppliedSchema | undefined {
  const { checker } = scope;
  const { typeNode, isOptional, isRest, ownDefault, outerDefault } = declaration;
  const [type] = splitUnion(checker, declaration.type);
  const whole = findSchema(scope, typeNode);
  const item = whole ? undefined : findItemSchema(scope, typeNode);
  const found = whole ?? item ?? findBaseSchema(scope, typeNode);
  if (found === undefined || type === undefined) return undefined;
  const { exported, output, node } = found;
  // A schema that takes anything, as `z.coerce.number()` does, is given what it would make.
  const input = isAnything(found.input) ? output : found.input;
  const apply = (value: Partial<Declaration>, argument: Partial<SchemaArgument>): AppliedSchema => ({
    value: { ...declaration, type: input, ...value },
    wrap: (inner) => ({ kind: "schema", schema: exported, value: inner, required: !isOptional || isRest, ...argument }),
  });

  if (item) {
    const isArray = checker.isArrayType(type);
    const schema = { output, node: undefined, isOfItems: isArray ? "array" : "stream" } as const;
    return apply({ schema }, { each: isArray || undefined });
  }
  const isObject = !input.isUnion() && isDataObject(checker, input);
  if (whole === undefined) {
    const ownKeys = listProperties(checker, type).flatMap(({ name }) => (output.getProperty(name) ? [] : name));
    // The run makes a schema's whole input before it has a context, a shared class, a stream or another schema's output.
    const isMadeLater = (property: PropertyDeclaration): boolean =>
      mentionsSchema(scope, property.typeNode, true) || holdsInjected(checker, property.type);
    const own = listPropertyDeclarations(scope, declaration, type).filter(({ name }) => ownKeys.includes(name));
    return isObject && !own.some(isMadeLater)
      ? apply({ schema: { output: type, node, ownKeys } }, { ownKeys })
      : undefined;
  }
  const takesNothing = allowsUndefined(input) || readSchemaFacts(scope, node).default !== undefined;
  const takesEmptyObject =
    isObject && listProperties(checker, input).every((each) => isOptionalProperty(checker, each));
  // Help shows the schema's defaults, so they apply to an optional value too, unless that has a default of its own.
  const required = !isOptional || isRest || (!(ownDefault ?? outerDefault) && (takesNothing || takesEmptyObject));
  return apply({ isOptional: takesNothing || isRest || !required, schema: { output, node } }, { required });
}

function holdsInjected(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  return splitUnion(checker, type).some((part) => {
    if (/^(context|host)$/.test(markerOf(checker, part) ?? "") || part.symbol?.name === "AsyncIterable") return true;
    if (!isDataObject(checker, part)) return part.isClass() && builtInName(part) === undefined;
    const inner = depth < MAX_DEPTH ? listProperties(checker, part) : [];
    return inner.some((property) => holdsInjected(checker, checker.getTypeOfSymbol(property), depth + 1));
  });
}

/** The properties of a schema's input. They keep the order of its output, which decides their short flags. */
export function listSchemaProperties(scope: Scope, parent: Declaration, type: ts.Type): PropertyDeclaration[] {
  const { checker } = scope;
  const { output, node, ownKeys = [] } = parent.schema ?? {};
  const outputs = (output ? splitUnion(checker, output) : []).flatMap((part) => checker.getPropertiesOfType(part));
  const rank = ({ name }: PropertyDeclaration): number => outputs.findIndex((other) => other.name === name) >>> 0;
  const properties = listPropertyDeclarations(scope, parent, type).map((property) => {
    const counterpart = outputs[rank(property)];
    const inner = counterpart && checker.getTypeOfSymbol(counterpart);
    const field = findFieldSchema(scope, node, type.getProperty(property.name));
    const own = isAnything(property.type) ? inner : undefined;
    return { ...property, type: own ?? property.type, schema: { output: inner, node: field } };
  });
  const added =
    output && ownKeys.length > 0 ? listPropertyDeclarations(scope, parent, checker.getNonNullableType(output)) : [];
  return [...properties, ...added.filter(({ name }) => ownKeys.includes(name))].sort((a, b) => rank(a) - rank(b));
}

function isAnything(type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}
