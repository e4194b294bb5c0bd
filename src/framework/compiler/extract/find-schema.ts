// Finds the Standard Schema that a type was inferred from, as in `z.infer<typeof Options>`. See https://standardschema.dev.
import type { ExportSpec } from "../../spec/types.js";
import { resolveSymbol } from "./constants.js";
import { isFromLibrary } from "./declarations.js";
import { exportDeclaration, exportExpression, exportFromImport } from "./exports.js";
import type { Scope } from "./scope.js";
import { ts } from "./typescript.js";

export interface SchemaScope extends Scope {
  /** The file that uses the type. A package's schema is reached through one of its imports. */
  readonly file: ts.SourceFile;
}

export interface FoundSchema {
  /** Undefined where the built program cannot reach it, as when its package exports only the type. */
  readonly exported: ExportSpec | undefined;
  /** The expression that makes the schema, where the source has it. */
  readonly node: ts.Node | undefined;
  readonly input: ts.Type;
  readonly output: ts.Type;
  /** The schema of each property of the output. Only an object's schema that does not transform the whole has them. */
  listFields(): ReadonlyMap<string, FoundSchema> | undefined;
}

/** Helpers and members that give a schema's output. One that gives its input asks for the value before the schema has run. */
const OUTPUT_HELPER = /^(infer|output|TypeOf|Infer|InferOutput|Output)$/;
const OUTPUT_MEMBER = /^(infer|inferOut|_output|_type)$/;
/** Where Zod and Valibot keep the schemas of an object's properties. */
const FIELD_HOLDERS = ["shape", "entries"];
/** The standard types that keep some or all of an object's properties, each with its own type. */
const PICKING_TYPE = /^(Partial|Required|Pick|Omit)$/;
const MAX_DEPTH = 16;

/** The schema of a type that is its output and no more, through aliases, `| null` and interfaces that add nothing. */
export function findSchema(scope: SchemaScope, node: ts.Node | undefined, depth = 0): FoundSchema | undefined {
  if (node === undefined || depth > MAX_DEPTH) return undefined;
  const inferred = readInference(scope, node);
  if (inferred || !ts.isIndexedAccessTypeNode(node))
    return inferred ?? findSchema(scope, unwrap(scope.checker, node), depth + 1);
  const key = ts.isLiteralTypeNode(node.indexType) ? node.indexType.literal : undefined;
  const whole = key && ts.isStringLiteral(key) ? findSchema(scope, node.objectType, depth + 1) : undefined;
  return whole?.listFields()?.get((key as ts.StringLiteral).text);
}

/** The schema of the items of an array or a stream. */
export function findItemSchema(scope: SchemaScope, node: ts.Node | undefined, depth = 0): FoundSchema | undefined {
  if (node === undefined || depth > MAX_DEPTH) return undefined;
  if (ts.isArrayTypeNode(node)) return findSchema(scope, node.elementType);
  if (ts.isTypeReferenceNode(node) && /^(AsyncIterable|(Readonly)?Array)$/.test(node.typeName.getText()))
    return findSchema(scope, node.typeArguments?.[0]);
  return findItemSchema(scope, unwrap(scope.checker, node), depth + 1);
}

/** The one schema that an interface extends, or that an intersection holds, beside properties of its own. */
export function findBaseSchema(scope: SchemaScope, node: ts.Node | undefined, depth = 0): FoundSchema | undefined {
  if (node === undefined || depth > MAX_DEPTH) return undefined;
  const parts = ts.isIntersectionTypeNode(node) ? node.types : listBases(node);
  const [only, ...others] = (parts ?? [unwrap(scope.checker, node)]).flatMap(
    (part) => findSchema(scope, part) ?? findBaseSchema(scope, part, depth + 1) ?? [],
  );
  return others.length === 0 ? only : undefined;
}

/** The schemas from whose outputs a type takes properties, as `Partial<Options>` and `Pick<Options, "port">` do. */
export function listPickedSchemas(
  scope: SchemaScope,
  node: ts.Node | undefined,
  isPicked = false,
  depth = 0,
): FoundSchema[] {
  if (node === undefined || depth > MAX_DEPTH) return [];
  const schema = readInference(scope, node);
  if (schema) return isPicked ? [schema] : [];
  const picked = findPickedType(node);
  if (picked) return listPickedSchemas(scope, picked, true, depth + 1);
  const parts = ts.isIntersectionTypeNode(node) ? node.types : (listBases(node) ?? [unwrap(scope.checker, node)]);
  return parts.flatMap((part) => listPickedSchemas(scope, part, isPicked, depth + 1));
}

/** Whether two types have a property from the same declaration, so that neither has replaced it with one of its own. */
export function sharesProperty(one: ts.Type, other: ts.Type, key: string): boolean {
  const [own = [], others = []] = [one, other].map((type) => type.getProperty(key)?.declarations);
  return own.length > 0 && own.every((declaration) => others.includes(declaration));
}

/** The schemas whose outputs are any part of a type. */
export function listMentionedSchemas(
  scope: SchemaScope,
  root: ts.Node | undefined,
  entersProperties: boolean,
): FoundSchema[] {
  const found: FoundSchema[] = [];
  const seen = new Set<ts.Node>();
  const visit = (node: ts.Node | undefined, depth: number): void => {
    if (node === undefined || seen.has(node) || depth > MAX_DEPTH) return;
    seen.add(node);
    // A package's objects may be vast, and to look into them would load the types of all that they name.
    if (ts.isTypeElement(node) && (!entersProperties || isFromLibrary(node))) return;
    const schema = readInference(scope, node);
    if (schema) return void found.push(schema);
    visit(findNamedType(scope.checker, node), depth + 1);
    ts.forEachChild(node, (child) => visit(child, depth));
  };
  visit(root, 0);
  return found;
}

function findPickedType(node: ts.Node): ts.Node | undefined {
  return PICKING_TYPE.test(nameOf(node)?.getText() ?? "")
    ? (node as ts.NodeWithTypeArguments).typeArguments?.[0]
    : undefined;
}

function listBases(node: ts.Node): readonly ts.Node[] | undefined {
  return ts.isInterfaceDeclaration(node) ? node.heritageClauses?.[0]?.types : undefined;
}

/** The type that a node is another way to write. */
function unwrap(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  if (ts.isParenthesizedTypeNode(node) || ts.isJSDocTypeExpression(node) || ts.isJSDocOptionalType(node))
    return node.type;
  if (ts.isTypeOperatorNode(node)) return node.operator === ts.SyntaxKind.ReadonlyKeyword ? node.type : undefined;
  if (ts.isTypeReferenceNode(node) && node.typeName.getText() === "Readonly") return node.typeArguments?.[0];
  const parts = ts.isUnionTypeNode(node)
    ? node.types.filter((part) => !/^(undefined|null)$/.test(part.getText()))
    : ts.isInterfaceDeclaration(node) && node.members.length === 0
      ? listBases(node)
      : [findNamedType(checker, node)];
  return parts?.length === 1 ? parts[0] : undefined;
}

function nameOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportTypeNode(node)) return node.qualifier;
  return ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isExpressionWithTypeArguments(node)
      ? node.expression
      : undefined;
}

/** The definition of the alias or the interface that a node names. */
function findNamedType(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  const name = nameOf(node);
  for (const declaration of (name && resolveSymbol(checker, name)?.declarations) ?? []) {
    if (ts.isTypeAliasDeclaration(declaration)) return declaration.type;
    if (ts.isJSDocTypedefTag(declaration)) return declaration.typeExpression;
    if (ts.isInterfaceDeclaration(declaration)) return declaration;
  }
  return undefined;
}

/** Reads `Helper<typeof S>`, `typeof S.infer` or `(typeof S)["infer"]`. */
function readInference(scope: SchemaScope, node: ts.Node): FoundSchema | undefined {
  const { checker } = scope;
  if (ts.isTypeQueryNode(node))
    return ts.isQualifiedName(node.exprName) && OUTPUT_MEMBER.test(node.exprName.right.text)
      ? readSchema(scope, node.exprName.left)
      : undefined;
  if (ts.isIndexedAccessTypeNode(node)) {
    const object = ts.isParenthesizedTypeNode(node.objectType) ? node.objectType.type : node.objectType;
    const isOutput = OUTPUT_MEMBER.test(node.indexType.getText().slice(1, -1));
    return isOutput && ts.isTypeQueryNode(object) ? readSchema(scope, object.exprName) : undefined;
  }
  const name = nameOf(node);
  const written = name && (node as ts.NodeWithTypeArguments).typeArguments?.[0];
  const query = written && (findNamedType(checker, written) ?? written);
  if (name === undefined || query === undefined || !ts.isTypeQueryNode(query)) return undefined;
  const schema = readSchema(scope, query.exprName);
  const helper = resolveSymbol(checker, name)?.name ?? "";
  // An author's own helper is known by the type that it gives.
  const isOutput =
    OUTPUT_HELPER.test(helper) || (!/in(put)?$/i.test(helper) && checker.getTypeAtLocation(node) === schema?.output);
  return isOutput ? schema : undefined;
}

/** @param members - The properties that lead from the named value to the schema. */
function readSchema(scope: SchemaScope, name: ts.EntityName, members: readonly string[] = []): FoundSchema | undefined {
  const { checker } = scope;
  const follow = (symbol: ts.Symbol | undefined, key: string): ts.Symbol | undefined =>
    symbol && checker.getPropertyOfType(checker.getNonNullableType(checker.getTypeOfSymbol(symbol)), key);
  const symbol = members.reduce(follow, resolveSymbol(checker, name));
  const [input, output] = ["input", "output"]
    .map((side) => ["~standard", "types", side].reduce(follow, symbol))
    .map((property) => property && checker.getTypeOfSymbol(property));
  if (input === undefined || output === undefined) return undefined;

  const listFields = (): Map<string, FoundSchema> | undefined => {
    const holder = FIELD_HOLDERS.map((key) => follow(symbol, key)).find(Boolean);
    if (holder === undefined) return undefined;
    const fields = new Map<string, FoundSchema>();
    for (const { name: key } of output.getProperties()) {
      const field = readSchema(scope, name, [...members, holder.name, key]);
      if (field === undefined || !sharesProperty(output, checker.getTypeOfSymbol(holder), key)) return undefined;
      fields.set(key, field);
    }
    return fields;
  };
  // The property of a mapped type has no declaration of its value, only that of the property which it was mapped from.
  const node = symbol?.valueDeclaration ?? symbol?.declarations?.[0];
  return { exported: findExport(scope, name, members), node, input, output, listFields };
}

function findExport(scope: SchemaScope, name: ts.EntityName, members: readonly string[]): ExportSpec | undefined {
  const symbol = resolveSymbol(scope.checker, name);
  const declaration = symbol?.valueDeclaration;
  if (declaration && !isFromLibrary(declaration)) {
    if (ts.isVariableDeclaration(declaration) && ts.isSourceFile(declaration.parent.parent.parent))
      return exportDeclaration(scope, declaration, members);
    if (ts.isClassDeclaration(declaration) && ts.isSourceFile(declaration.parent))
      return exportDeclaration(scope, declaration, members);
  }
  const file = isFromLibrary(name) ? scope.file : name.getSourceFile();
  const imported = symbol && exportFromImport(scope, file, symbol, members);
  if (imported) return imported;
  if (ts.isQualifiedName(name)) return findExport(scope, name.left, [name.right.text, ...members]);
  const [local] = scope.checker.getSymbolAtLocation(name)?.declarations ?? [];
  return local === undefined || isFromLibrary(name) || ts.isTypeOnlyImportDeclaration(local)
    ? undefined
    : exportExpression(scope, file, [name.text, ...members]);
}
