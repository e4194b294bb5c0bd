// Puts the input of a Standard Schema in place of a value whose type is the schema's output.
import type { ArgumentSpec } from "../../spec/types.js";
import {
  allowsUndefined,
  builtInName,
  isDataObject,
  isNull,
  isOptionalProperty,
  listProperties,
  markerOf,
  splitUnion,
} from "./classify-type.js";
import { listPropertyDeclarations, type Declaration, type PropertyDeclaration } from "./declarations.js";
import {
  findBaseSchema,
  findItemSchema,
  findSchema,
  listMentionedSchemas,
  listPickedSchemas,
  sharesProperty,
  type SchemaScope,
} from "./find-schema.js";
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

export function applySchema(outer: Scope, declaration: Declaration): AppliedSchema | undefined {
  const scope = narrowScope(outer, declaration);
  const { checker } = scope;
  const { typeNode, pickedSchema, isOptional, isRest, ownDefault, outerDefault } = declaration;
  const type = splitUnion(checker, declaration.type).find((part) => !isNull(part));
  const whole = pickedSchema ?? findSchema(scope, typeNode);
  const item = whole ? undefined : findItemSchema(scope, typeNode);
  const found = whole ?? item ?? findBaseSchema(scope, typeNode);
  if (found?.exported === undefined || type === undefined) return undefined;
  const { exported, output, node } = found;
  // A schema that takes anything, as `z.coerce.number()` does, is given what it would make.
  const input = isAnything(found.input) ? output : found.input;
  const isObject = !input.isUnion() && isDataObject(checker, input);
  const addsNull = (own: ts.Type | undefined): boolean =>
    own !== undefined && splitUnion(checker, own).some(isNull) && !splitUnion(checker, output).some(isNull);
  // No flag can make a list null, nor an object that may be left out.
  const orNull = (!item && addsNull(declaration.type) && !(isObject && isOptional)) || undefined;
  const apply = (value: Partial<Declaration>, argument: Partial<SchemaArgument>): AppliedSchema => ({
    value: { ...declaration, type: orNull ? checker.getNullableType(input, ts.TypeFlags.Null) : input, ...value },
    wrap: (inner) => ({
      kind: "schema",
      schema: exported,
      value: inner,
      required: !isOptional || isRest,
      orNull,
      ...argument,
    }),
  });

  if (item) {
    if (addsNull((type as ts.TypeReference).typeArguments?.[0])) return undefined;
    const isArray = checker.isArrayType(type);
    const schema = { output, node: undefined, isOfItems: isArray ? "array" : "stream" } as const;
    return apply({ schema }, { each: isArray || undefined });
  }
  if (whole === undefined) {
    const ownKeys = listProperties(checker, type).flatMap(({ name }) => (output.getProperty(name) ? [] : name));
    // The run makes a schema's whole input before it has a context, a shared class, a stream or another schema's output.
    const isMadeLater = (property: PropertyDeclaration): boolean =>
      listMentionedSchemas(scope, property.typeNode, true).length > 0 || holdsInjected(checker, property.type);
    const own = listPropertyDeclarations(scope, declaration, type).filter(({ name }) => ownKeys.includes(name));
    return isObject && !own.some(isMadeLater) && listPickedSchemas(scope, typeNode).length === 0
      ? apply({ schema: { output: type, node, ownKeys } }, { ownKeys })
      : undefined;
  }
  const takesNothing = allowsUndefined(input) || readSchemaFacts(scope, node).default !== undefined;
  if (pickedSchema) {
    // What `Partial` lets be absent stays absent: a command that updates a record must not be given the defaults.
    const hasDefault = takesNothing && !allowsUndefined(output);
    return apply({ isOptional: isOptional || hasDefault, schema: { output, node, ignoresDefault: isOptional } }, {});
  }
  const takesEmptyObject =
    isObject && listProperties(checker, input).every((each) => isOptionalProperty(checker, each));
  // Help shows the schema's defaults, so they apply to an optional value too, unless that has a default of its own.
  const required = !isOptional || isRest || (!(ownDefault ?? outerDefault) && (takesNothing || takesEmptyObject));
  return apply({ isOptional: takesNothing || isRest || !required, schema: { output, node } }, { required });
}

function narrowScope(scope: Scope, { location }: Declaration): SchemaScope {
  return { ...scope, file: location.getSourceFile() };
}

/**
 * Warns where the type of a value that has no schema is made from one all the same.
 *
 * @param isOneInput - The value is not split into properties, each of which could have a schema of its own.
 */
export function warnOfUnusedSchema(outer: Scope, declaration: Declaration, key: string, isOneInput: boolean): void {
  if (outer.isLenient || declaration.isFromLibrary) return;
  const scope = narrowScope(outer, declaration);
  const { typeNode, location } = declaration;
  const applied = (isOneInput ? [] : listPickedSchemas(scope, typeNode)).filter((schema) => schema.listFields());
  const unused = listMentionedSchemas(scope, typeNode, isOneInput).find(
    ({ exported, output }) => exported === undefined || !applied.some((schema) => schema.output === output),
  );
  if (unused?.exported)
    scope.diagnostics.warn(
      location,
      `A schema describes only a part of "${key || "options"}", so it does not check the value.`,
      "Write a schema for the whole value, and infer the type from that.",
    );
  else if (unused)
    scope.diagnostics.warn(
      location,
      `The type of "${key || "options"}" comes from a schema that this file cannot import, so it does not check the value.`,
      "Import the schema and infer the type from it, or write the type out.",
    );
}

/** The properties of an object that becomes flags, each with the schema that describes it, if one does. */
export function listObjectProperties(scope: Scope, parent: Declaration, type: ts.Type): PropertyDeclaration[] {
  if (parent.schema) return listSchemaProperties(scope, parent, type);
  const schemas = listPickedSchemas(narrowScope(scope, parent), parent.typeNode);
  const fields = schemas.flatMap((schema) =>
    [...(schema.listFields() ?? [])].filter(([key]) => sharesProperty(type, schema.output, key)),
  );
  return listPropertyDeclarations(scope, parent, type).map((property) => ({
    ...property,
    pickedSchema: fields.find(([key]) => key === property.name)?.[1],
  }));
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
function listSchemaProperties(scope: Scope, parent: Declaration, type: ts.Type): PropertyDeclaration[] {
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
