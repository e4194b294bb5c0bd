// Puts the input of a Standard Schema in place of a value whose type is the schema's output.
import type { ArgumentSpec } from "../../spec/types.js";
import { isDataObject, listProperties, splitUnion } from "./classify-type.js";
import type { Declaration } from "./declarations.js";
import { declareSchemaInput, findBaseSchema, findItemSchema, findSchema, type FoundSchema } from "./find-schema.js";
import type { Scope } from "./scope.js";

interface AppliedSchema {
  /** What the user gives. */
  readonly value: Declaration;
  /** Makes the argument that passes it through the schema. */
  wrap(value: ArgumentSpec): ArgumentSpec;
}

export function applySchema(scope: Scope, declaration: Declaration): AppliedSchema | undefined {
  const { checker } = scope;
  const { typeNode, isOptional, isRest } = declaration;
  const apply = (
    { exported }: FoundSchema,
    value: Declaration,
    extra?: { readonly each?: boolean; readonly ownKeys?: readonly string[] },
  ): AppliedSchema => ({
    value,
    wrap: (argument) => ({
      kind: "schema",
      schema: exported,
      value: argument,
      required: !isOptional || isRest,
      ...extra,
    }),
  });
  const whole = findSchema(scope, typeNode);
  if (whole) return apply(whole, declareSchemaInput(declaration, whole));

  const [type] = splitUnion(checker, declaration.type);
  const item = findItemSchema(scope, typeNode);
  if (item && type) {
    const isOfItems = checker.isArrayType(type) ? "array" : "stream";
    const value = { ...declareSchemaInput(declaration, item), isOptional };
    const schema = { output: item.output, node: undefined, isOfItems } as const;
    return apply(item, { ...value, schema }, isOfItems === "array" ? { each: true } : {});
  }

  const base = findBaseSchema(scope, typeNode);
  if (base === undefined || type === undefined) return undefined;
  const value = declareSchemaInput(declaration, base);
  if (value.type.isUnion() || !isDataObject(checker, value.type)) return undefined;
  const ownKeys = listProperties(checker, type)
    .map(({ name }) => name)
    .filter((name) => !base.output.getProperty(name));
  return apply(base, { ...value, schema: { output: type, node: base.node, ownKeys } }, { ownKeys });
}
